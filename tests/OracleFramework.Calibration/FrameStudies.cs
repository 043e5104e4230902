using MathNet.Numerics.Statistics;
using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;
using OracleFramework.Planning;
using OracleFramework.Replay;
using OracleFramework.Simulation;

namespace OracleFramework.Calibration;

/// <summary>Checks replays and plans with a frame against simulations, and a plan's power against experiments on fresh frames.</summary>
internal static class FrameStudies
{
    private const int N = 600;
    private const int Candidates = 5000;
    private const double Z95 = 1.959964;

    private static readonly RunContext OneThread = new() { Threads = 1 };

    /// <summary>Only the cases whose name holds every word are run.</summary>
    public static void Report(IOracle oracle, int trials, string[] words)
    {
        var (plain, costed) = (new DesignOptions { FrameSize = Candidates }, new DesignOptions { FrameSize = Candidates, Costs = [1, 4] });
        var (sharedNoise, skewed) = (Scenarios.Find("shared-noise"), new SkewedNoise(slope: 3));
        (string Name, Func<string> Run)[] cases =
        [
            ("replay shared-noise", () => Replay(sharedNoise, oracle, plain, trials)),
            ("replay skewed", () => Replay(skewed, oracle, plain, trials)),
            ("plan shared-noise", () => Plan(sharedNoise, oracle, plain, trials)),
            ("plan shared-noise, costs 1 and 4", () => Plan(sharedNoise, oracle, costed, trials)),
            ("plan shared-noise, pilot as history", () => Plan(sharedNoise, oracle, plain, trials, asHistory: true)),
            ("plan skewed", () => Plan(skewed, oracle, plain, trials)),
            ("plan equal-noise", () => Plan(Scenarios.Find("equal-noise"), oracle, plain, trials)),
            ("plan skewed, no pattern", () => Plan(new SkewedNoise(slope: 0), oracle, plain, trials)),
        ];
        foreach (var (name, run) in cases.Where(each => words.All(each.Name.Contains)))
        {
            Console.WriteLine($"{name}: {run()}");
        }
    }

    private static (double Variance, double Saving, string Words) Truth(Scenario scenario, IOracle oracle, DesignOptions design, int? history)
    {
        const int Replications = 300;
        SimulatedDesign Simulated(string name, int? rows) =>
            new SimulationStudy(scenario, new() { Designs = [name], Oracles = [oracle], N = [N], Design = design, HistorySize = rows, Replications = Replications })
                .Run()
                .Results[0];
        var (own, sample) = (Simulated(DesignNames.LowSwitching, history), Simulated(DesignNames.Balanced, null));
        var ratio = own.VarianceRatio / sample.VarianceRatio;
        var error = ratio * double.Hypot(own.VarianceRatioError / own.VarianceRatio, sample.VarianceRatioError / sample.VarianceRatio);
        return (own.VarianceRatio * own.Bound, 1 - ratio, $"a true {1 - ratio:P1} ± {error:P1}");
    }

    private static string Replay(Scenario scenario, IOracle oracle, DesignOptions design, int trials)
    {
        var truth = Truth(scenario, oracle, design, history: null);
        var options = new ReplayOptions { Oracles = [oracle], N = N, Design = design, Replications = 6 };
        var replays = Each(trials, seed => new ReplayStudy(scenario.Generate(Candidates, 0.5, seed).Trial, options).Run(OneThread).Results[0]);
        return $"variance {Mean(replays, replay => replay.Variance / truth.Variance)} of the simulation's; "
            + $"saves {Mean(replays, replay => replay.AgainstBalanced.Share)} for {truth.Words}; "
            + $"estimate {Mean(replays, replay => replay.Estimate / scenario.Effect)} of the effect; "
            + $"intervals hold the variance {Share(replays, replay => replay.VarianceLower <= truth.Variance && truth.Variance <= replay.VarianceUpper)}, "
            + $"the saving {Share(replays, replay => replay.AgainstBalanced.Lower <= truth.Saving && truth.Saving <= replay.AgainstBalanced.Upper)}";
    }

    /// <summary>The effect is the one that the adaptive design really detects with 80% power at N, so N is the true answer.</summary>
    private static string Plan(Scenario scenario, IOracle oracle, DesignOptions design, int pilots, bool asHistory = false)
    {
        const int PilotRows = 1000;
        const int ExperimentsEach = 10;
        const double ZOfPower = 0.841621;
        var truth = Truth(scenario, oracle, design, asHistory ? PilotRows : null);
        var goal = new PlanOptions { Effect = (Z95 + ZOfPower) * Math.Sqrt(truth.Variance), Design = design, PilotAsHistory = asHistory };
        bool Detects(Design planned, long seed)
        {
            var frame = scenario.Generate(Candidates, 0.5, seed);
            var treated = Array.ConvertAll(frame.TreatedOutcomes.ToArray(), outcome => outcome - scenario.Effect + goal.Effect.Value);
            var trial = planned.Run(frame.Trial.Covariates!, frame.ControlOutcomes, treated, oracle, seed, OneThread);
            return EffectEstimator.Estimate(planned.ForEstimation(trial, OneThread), oracle, planned.Estimation, OneThread).PValue < 0.05;
        }

        var results = Each(pilots, pilot =>
        {
            var plan = Planner.Plan(scenario.Generate(PilotRows, 0.5, pilot).Trial, oracle, goal, OneThread);
            var power = Enumerable.Range(1, ExperimentsEach).Average(experiment => Detects(plan.Design, (10_000L * experiment) + pilot) ? 1.0 : 0);
            return (Own: plan.Results[^1], Power: power, Adapts: plan.RecommendedDesign == DesignNames.LowSwitching);
        });
        return $"saves {Mean(results, each => each.Own.AgainstBalanced.Share)} for {truth.Words}; "
            + $"intervals hold the saving {Share(results, each => each.Own.AgainstBalanced.Lower <= truth.Saving && truth.Saving <= each.Own.AgainstBalanced.Upper)}, "
            + $"n {Share(results, each => each.Own.NLower <= N && N <= each.Own.NUpper)}; "
            + $"recommends adapting {Share(results, each => each.Adapts)}; power {Mean(results, each => each.Power)}";
    }

    private static T[] Each<T>(int count, Func<int, T> study)
    {
        var results = new T[count];
        new RunContext().For(count, index => results[index] = study(index + 1));
        return results;
    }

    private static string Share<T>(T[] items, Func<T, bool> holds) => Mean(items, item => holds(item) ? 1 : 0);

    private static string Mean<T>(T[] items, Func<T, double> valueOf)
    {
        var (mean, sd) = items.Select(valueOf).MeanStandardDeviation();
        return $"{mean:P1} ± {sd / Math.Sqrt(items.Length):P1}";
    }

    /// <summary>Log-normal noise whose sd grows as exp(slope · x1).</summary>
    private sealed class SkewedNoise(double slope) : Scenario("skewed", dimension: 2)
    {
        public override double Mean(bool treated, ReadOnlySpan<double> point) => Sd(treated, point) + (treated ? 1 : 0);

        public override double Sd(bool treated, ReadOnlySpan<double> point) => Math.Exp(slope * (point[0] - 0.5));

        public override void DrawOutcomes(
            ReadOnlySpan<bool> treated,
            ReadOnlySpan<double> mean,
            ReadOnlySpan<double> sd,
            RandomSource random,
            Span<double> outcomes
        )
        {
            for (var row = 0; row < outcomes.Length; row++)
            {
                outcomes[row] = mean[row] + (sd[row] * (Math.Exp(random.NextNormal() - 0.5) - 1) / Math.Sqrt(Math.E - 1));
            }
        }
    }
}
