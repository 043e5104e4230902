namespace OracleFramework.Oracles.Conformance;

/// <summary>A named rule, and a function that says how the oracle breaks it, or returns null.</summary>
internal sealed record Requirement(string Name, string Statement, Func<string?> FindFault);

/// <summary>The oracle under test, with the ordinary data set that most checks vary.</summary>
internal sealed class Probe
{
    public const int Rows = 120;

    public Probe(IOracle oracle, RunContext context)
    {
        (Oracle, Context) = (oracle, context);
        (X1, X2) = (Uniform("x1", Rows), Uniform("x2", Rows));
        (Query1, Query2) = (Uniform("query 1", 41), Uniform("query 2", 41));

        // On a binary grid, so that adding 1e9 loses no digit.
        Outcomes = [.. Noise("outcomes", Rows).Select((noise, i) => Math.Round(65536 * ((3 * X1[i]) + X2[i] + ((0.2 + X1[i]) * noise))) / 65536)];
    }

    public IOracle Oracle { get; }

    public RunContext Context { get; }

    public double[] X1 { get; }

    public double[] X2 { get; }

    public double[] Outcomes { get; }

    public double[] Query1 { get; }

    public double[] Query2 { get; }

    public Covariates Training => Covariates.FromColumns(X1, X2);

    public Covariates Queries => Covariates.FromColumns(Query1, Query2);

    public FittedOracle Model => field ??= Fit(Training, Outcomes);

    public Predictions Expected => field ??= Predictions.Of(Model, Queries);

    public double[] Uniform(string purpose, int rows) => Draw(purpose, rows, random => random.NextDouble());

    public double[] Noise(string purpose, int rows) => Draw(purpose, rows, random => random.NextNormal());

    public FittedOracle Fit(Covariates covariates, double[] outcomes) => Oracle.Train(covariates, outcomes, Context);

    public Predictions Predict(Covariates covariates, double[] outcomes, Covariates queries) => Predictions.Of(Fit(covariates, outcomes), queries);

    private double[] Draw(string purpose, int rows, Func<RandomSource, double> next)
    {
        var random = new RandomSource(Context.Seed, $"conformance {purpose}");
        return [.. Enumerable.Range(0, rows).Select(_ => next(random))];
    }
}
