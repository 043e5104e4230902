using OracleFramework.Oracles;

namespace OracleFramework.Testing;

/// <summary>Synthetic money and count outcomes on skewed covariates, with each row's true mean and variance.</summary>
internal sealed record SkewedOutcomes(Covariates Covariates, double[] Outcomes, double[] Means, double[] Variances)
{
    private const int TestRows = 2000;

    private static readonly Dictionary<string, Func<Person, Law>> Laws = new()
    {
        ["revenue"] = person => Buys(Logistic(-2 + (2.2 * person.WasActive) + (0.3 * person.Size)), (0.55 * person.LogSpend) + (0.3 * person.Size), 1.2),
        ["segments"] = person => Buys(0.1 + (0.3 * person.IsOlderMember), 1.2 * person.IsOlderMember, 1),
        ["rare gifts"] = person => Buys(0.02, 0.8 * person.Size, 0.7),
        ["lognormal"] = person => Buys(1, (0.5 * person.Size) + (0.4 * person.IsOlderMember), 1),
        ["visits"] = person => Counts(Math.Exp(0.3 + (0.45 * Math.Log(1 + person.Orders)) + (0.3 * Math.Pow((person.Age - 45) / 18, 2)))),
        ["flat: 1% buy"] = _ => Buys(0.01, 0, 1.2),
        ["flat: 10% buy"] = _ => Buys(0.1, 0, 1.2),
        ["flat: lognormal"] = _ => Buys(1, 0, 1.5),
        ["flat: counts"] = _ => Counts(1.5),
        ["flat: shifted lognormal"] = person => Buys(1, 0, 1).Plus((3 * person.Size) + (4 * person.IsMember)),
    };

    /// <summary>The names; those that start with "flat" have the same sd in every row.</summary>
    public static IEnumerable<string> Names => Laws.Keys;

    public static SkewedOutcomes Draw(string name, int rows, RandomSource random)
    {
        Person[] people = [.. Enumerable.Range(0, rows).Select(_ => Person.Draw(random))];
        var laws = Array.ConvertAll(people, person => Laws[name](person));
        double[] Column(Func<Person, double> value) => Array.ConvertAll(people, person => value(person));
        var covariates = Covariates.FromColumns(
            Column(person => Math.Exp(1.3 * person.Size)),
            Column(person => person.WasActive * Math.Exp(person.LogSpend)),
            Column(person => person.Orders),
            Column(person => person.Age),
            Column(person => person.IsMember),
            Column(_ => Math.Exp(random.NextNormal())),
            Column(_ => random.NextDouble() < 0.1 ? 1 : 0),
            Column(_ => random.NextDouble() < 0.2 ? double.NaN : random.NextNormal())
        );
        return new(covariates, [.. laws.Select(law => law.Draw(random))], [.. laws.Select(law => law.Mean)], [.. laws.Select(law => law.Variance)]);
    }

    /// <summary>Real rows: each one's outcome stands in for its mean, with no variance about it.</summary>
    public static SkewedOutcomes Of(Covariates covariates, double[] outcomes) => new(covariates, outcomes, outcomes, new double[outcomes.Length]);

    /// <summary>What the oracle saves in each of some draws, when trained on random rows and scored on all the others.</summary>
    public double[] SavedInDraws(IOracle oracle, int rows, int draws) =>
        Each(draws, random =>
        {
            var order = random.Permutation(Outcomes.Length);
            return Take(order[rows..]).Saved(oracle, Take(order[..rows]));
        });

    /// <summary>The same for fresh synthetic rows.</summary>
    public static double[] SavedInDraws(string name, IOracle oracle, int rows, int draws) =>
        Each(draws, random => Draw(name, TestRows, random).Saved(oracle, Draw(name, rows, random)));

    /// <summary>What the true sds would save.</summary>
    public static double MostSaved(string name)
    {
        var rows = Draw(name, 10 * TestRows, new RandomSource(1, name));
        return rows.Saved(rows.Means, Array.ConvertAll(rows.Variances, Math.Sqrt));
    }

    public SkewedOutcomes Take(int[] rows) => Of(Covariates.Take(rows), Array.ConvertAll(rows, row => Outcomes[row]));

    private static double[] Each(int draws, Func<RandomSource, double> saved)
    {
        var results = new double[draws];
        new RunContext().For(draws, draw => results[draw] = saved(new RandomSource(1, "saving", draw)));
        return results;
    }

    private double Saved(IOracle oracle, SkewedOutcomes training)
    {
        var oneThread = new RunContext { Threads = 1 };
        var model = oracle.Train(training.Covariates, training.Outcomes, oneThread);
        return Saved(model.PredictMean(Covariates, oneThread), model.PredictSd(Covariates, oneThread));
    }

    /// <summary>1 − mean(r²/q)/mean(r²), with q = 0.8·σ̂/mean(σ̂) + 0.2 and each r² at its expectation.</summary>
    private double Saved(double[] means, double[] sds)
    {
        double[] squares = [.. Variances.Select((variance, row) => variance + Math.Pow(Means[row] - means[row], 2))];
        var meanSd = sds.Average();
        return meanSd == 0 ? 0 : 1 - (squares.Zip(sds, (square, sd) => square / ((0.8 * sd / meanSd) + 0.2)).Sum() / squares.Sum());
    }

    private static double Logistic(double logOdds) => 1 / (1 + Math.Exp(-logOdds));

    private static Law Buys(double chance, double logMedian, double logSd)
    {
        var mean = chance * Math.Exp(logMedian + (logSd * logSd / 2));
        var meanSquare = chance * Math.Exp(2 * (logMedian + (logSd * logSd)));
        return new Law(mean, meanSquare - (mean * mean), random => random.NextDouble() < chance ? Math.Exp(logMedian + (logSd * random.NextNormal())) : 0);
    }

    /// <summary>The geometric law, which is a Poisson count whose rate is itself exponential.</summary>
    private static Law Counts(double mean) =>
        new(mean, mean * (1 + mean), random => Math.Floor(Math.Log(1 - random.NextDouble()) / Math.Log(mean / (1 + mean))));

    private sealed record Law(double Mean, double Variance, Func<RandomSource, double> Draw)
    {
        public Law Plus(double shift) => new(Mean + shift, Variance, random => Draw(random) + shift);
    }

    private sealed record Person(double Size, double WasActive, double LogSpend, double Orders, double Age, double IsMember)
    {
        public double IsOlderMember => Age > 40 ? IsMember : 0;

        public static Person Draw(RandomSource random)
        {
            var wealth = random.NextNormal();
            double Related(double correlation) => (correlation * wealth) + (Math.Sqrt(1 - (correlation * correlation)) * random.NextNormal());
            var wasActive = Related(0.5) > 0.4 ? 1 : 0;
            var orders = Counts(Math.Exp(0.5 + (0.5 * wealth))).Draw(random);
            return new Person(Related(0.8), wasActive, wasActive * 1.2 * Related(0.6), orders, 18 + random.NextInt(62), random.NextDouble() < 0.4 ? 1 : 0);
        }
    }
}
