// Long checks that stated uncertainty and power are what they claim: dotnet run -c Release --project tests/OracleFramework.Calibration
using OracleFramework;
using OracleFramework.Calibration;
using OracleFramework.Oracles;
using OracleFramework.Oracles.Ensemble;
using OracleFramework.Rates;
using OracleFramework.Replay;
using OracleFramework.Simulation;

var oracles = OracleRegistry.Baselines.AddAuto();
var oneThread = new RunContext { Threads = 1 };
static int Number(string text) => int.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
switch (args)
{
    case []:
        RateCoverage(studies: 1000);
        ReplayCoverage("two-strata", "strata", trials: 200);
        ReplayCoverage("smooth-1d", "knn:k=20", trials: 200);
        PlanCalibration.Run();
        return 0;
    case ["grid", var n, var trials, .. var words]:
        GridReport.Run(Number(n), Number(trials), words);
        return 0;
    case ["features", var n, var trials, .. var words]:
        GridReport.RunFeatures(Number(n), Number(trials), words);
        return 0;
    case ["looks", var trials]:
        EarlyLooks.Report(Number(trials));
        return 0;
    case ["noise", var names, var draws, .. var folder] when folder.Length <= 1:
        NoiseSavings.Report(Array.ConvertAll(names.Split(','), oracles.Create), Number(draws), folder.FirstOrDefault());
        return 0;
    case ["frames", var oracle, var runs, var source, .. var words]:
        FrameSavings.Report(oracles.Create(oracle), Number(runs), source == "synthetic" ? null : source, words);
        return 0;
    case ["frame-studies", var oracle, var trials, .. var words]:
        FrameStudies.Report(oracles.Create(oracle), Number(trials), words);
        return 0;
    case ["real-trials", var oracle, var runs, var folder, .. var words]:
        new RealTrialStudies(oracles.Create(oracle), Number(runs), folder).Report(words);
        return 0;
    default:
        Console.Error.WriteLine("Usage: no arguments | grid|features UNITS TRIALS [WORDS] | looks TRIALS | noise ORACLES DRAWS [FOLDER]");
        Console.Error.WriteLine("     | frame-studies ORACLE TRIALS [WORDS] | real-trials ORACLE RUNS FOLDER [WORDS]");
        Console.Error.WriteLine("     | frames ORACLE RUNS FOLDER|synthetic [WORDS]. Only the cases whose name holds every word are run.");
        return 2;
}

// Cell means and sds have α = β = 1.
void RateCoverage(int studies)
{
    var results = Each(studies, seed => new RateStudy(
            Scenarios.Find("two-strata"),
            new RateOptions
            {
                Oracles = [oracles.Create("strata")],
                Replications = 30,
                Seed = seed,
            }
        ).Run(oneThread).Results[0]);
    string Covered(Func<OracleRates, RateEstimate> rate) =>
        Share(results.Select(result => rate(result).Lower <= 1 && 1 <= rate(result).Upper ? 1.0 : 0));
    Console.WriteLine($"Rate intervals cover 1: alpha {Covered(result => result.Alpha)}, beta {Covered(result => result.Beta)}");
}

// A replay of one trial should say what a simulation of its population says.
void ReplayCoverage(string name, string oracle, int trials)
{
    const int N = 500;
    var scenario = Scenarios.Find(name);
    var truth = new SimulationStudy(
        scenario,
        new SimulationOptions
        {
            Oracles = [oracles.Create(oracle)],
            N = [N],
            Replications = 4000,
        }
    ).Run().Results;
    var replays = Each(trials, seed =>
        new ReplayStudy(scenario.Generate(1100, 0.5, seed).Trial, new ReplayOptions { Oracles = [oracles.Create(oracle)], N = N })
            .Run(oneThread)
            .Results[0]
    );
    double variance = truth[0].Variance,
        saving = 1 - (variance / truth[1].Variance);
    Console.WriteLine(
        $"Replay on {name}: variance {replays.Average(replay => replay.Variance) / variance:F3} of the simulation's; intervals cover the variance "
            + $"{Share(replays.Select(replay => replay.VarianceLower <= variance && variance <= replay.VarianceUpper ? 1.0 : 0))}, the saving "
            + Share(replays.Select(replay => replay.AgainstBalanced.Lower <= saving && saving <= replay.AgainstBalanced.Upper ? 1.0 : 0))
    );
}

static T[] Each<T>(int count, Func<int, T> study)
{
    var results = new T[count];
    new RunContext().For(count, index => results[index] = study(index + 1));
    return results;
}

static string Share(IEnumerable<double> values)
{
    var (mean, sd) = MathNet.Numerics.Statistics.Statistics.MeanStandardDeviation(values);
    return $"{mean:P1} ± {sd / Math.Sqrt(values.Count()):P1}";
}
