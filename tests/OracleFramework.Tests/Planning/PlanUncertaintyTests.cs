using MathNet.Numerics.Distributions;
using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Planning;
using OracleFramework.Simulation;

namespace OracleFramework.Tests.Planning;

/// <summary>Short forms of the checks in the calibration project.</summary>
public class PlanUncertaintyTests
{
    private static readonly RunContext OneThread = new() { Threads = 1 };

    [Theory]
    [InlineData("skew-normal", "constant", 500, 1000)]
    [InlineData("smooth-2d", "linear", 500, 1000)]
    [InlineData("smooth-1d", "strata", 300, 5000)]
    public void Intervals_hold_the_saving_and_the_n_of_a_simulation(string scenario, string oracle, int pilotRows, int n)
    {
        const int Pilots = 60;
        var (truth, plans) = Planned(scenario, oracle, pilotRows, n, Pilots, replications: 300);
        var saving = 1 - truth.OverBalanced.Value;
        var least = Pilots * (0.95 - (3 * Math.Sqrt(0.95 * 0.05 / Pilots)));

        Assert.InRange(plans.Count(plan => plan.AgainstBalanced.Lower <= saving && saving <= plan.AgainstBalanced.Upper), least, Pilots);
        Assert.InRange(plans.Count(plan => plan.NLower <= n && n <= plan.NUpper), least, Pilots);
    }

    [Fact]
    public void The_saving_counts_the_poorer_means_of_an_arm_that_the_design_thins()
    {
        // Neighbours suffer most: where an arm is rare, its nearest rows are far away. Ignoring that promises 3 points too much.
        var (truth, plans) = Planned("smooth-1d", "knn", rows: 1000, n: 2000, pilots: 20, replications: 200);
        var savings = Moments.Of([.. plans.Select(plan => plan.AgainstBalanced.Share)]);
        var error = double.Hypot(Math.Sqrt(savings.VarianceOfMean), truth.OverBalancedError.Value);

        Given.AssertWithinError(1 - truth.OverBalanced.Value, savings.Mean, error);
    }

    [Fact]
    public void Skewed_pilots_give_the_promised_power_on_average_and_a_notice()
    {
        const int Pilots = 250;
        const int ExperimentsEach = 3;
        static double LogNormal(RandomSource random) => Math.Exp(1.5 * random.NextNormal());
        var plans = Enumerable.Range(1, Pilots).Select(seed => PlanEven(Trial(500, seed, LogNormal), effect: 1)).ToArray();
        double Power(PlanResult plan, int pilot) =>
            Enumerable
                .Range(1, ExperimentsEach)
                .Average(run => EffectEstimator.Estimate(Trial(plan.Design.N, (1000 * run) + pilot, LogNormal, effect: 1)).PValue < 0.05 ? 1.0 : 0);
        var powers = Moments.Of([.. plans.Select(Power)]);

        Given.AssertWithinError(0.8, powers.Mean, Math.Sqrt(powers.VarianceOfMean));
        Assert.InRange(plans.Count(IsWarned), 0.9 * Pilots, Pilots);
    }

    [Fact]
    public void Small_normal_pilots_give_the_promised_power_on_average()
    {
        static int Planned(int seed) => PlanEven(Trial(24, seed, random => random.NextNormal()), effect: 0.1).Design.N;
        static double Power(int seed) => Normal.CDF(0, 1, (0.1 * Math.Sqrt(Planned(seed) / 4.0)) - 1.96);
        var powers = Moments.Of([.. Enumerable.Range(1, 1000).Select(Power)]);

        Given.AssertWithinError(0.8, powers.Mean, Math.Sqrt(powers.VarianceOfMean));
    }

    [Fact]
    public void A_normal_pilot_of_500_rows_adds_about_nothing_and_gets_no_notice()
    {
        foreach (var seed in Enumerable.Range(1, 50))
        {
            var plan = PlanEven(Trial(500, seed, random => random.NextNormal()), effect: 0.1);

            Assert.InRange(plan.Design.N / (plan.Results[0].UnitVariance * Math.Pow(2.8016 / 0.1, 2)), 1, 1.01);
            Assert.False(IsWarned(plan));
        }
    }

    [Fact]
    public void A_pilot_whose_fits_are_still_improving_says_that_fewer_units_may_do()
    {
        var plan = Planner.Plan(Given.Trial("friedman", 100), Given.Oracle("linear"), new PlanOptions { Effect = 0.1 });

        Assert.Contains(plan.Notices, notice => notice.Code == "still-learning");
    }

    private static bool IsWarned(PlanResult plan) => plan.Notices.Any(notice => notice.Code == "uncertain-variance");

    private static PlanResult PlanEven(TrialData pilot, double effect) =>
        Planner.Plan(pilot, null, new PlanOptions { Effect = effect, Design = new DesignOptions { Batches = 1 } }, OneThread);

    private static TrialData Trial(int n, int seed, Func<RandomSource, double> noise, double effect = 0)
    {
        var random = new RandomSource(seed, "noise");
        return new TrialData
        {
            Treated = Enumerable.Range(0, n).Select(row => row % 2 == 1).ToArray(),
            Outcomes = Enumerable.Range(0, n).Select(row => (effect * (row % 2)) + noise(random)).ToArray(),
        };
    }

    /// <summary>The goal is the half-width that the adaptive design really has at n.</summary>
    private static (SimulatedDesign Truth, PlannedDesign[] Plans) Planned(string name, string spec, int rows, int n, int pilots, int replications)
    {
        var oracle = Given.Oracle(spec);
        string[] designs = [DesignNames.LowSwitching, DesignNames.Balanced];
        var options = new SimulationOptions { Oracles = [oracle], N = [n], Designs = designs, Replications = replications };
        var truth = new SimulationStudy(Scenarios.Find(name), options).Run().Results[0];
        var goal = new PlanOptions { HalfWidth = 1.96 * Math.Sqrt(truth.VarianceRatio * truth.Bound) };
        PlannedDesign Plan(int seed) => Planner.Plan(Given.Trial(name, rows, seed), oracle, goal, OneThread).Results[^1];
        return (truth, [.. Enumerable.Range(1, pilots).Select(Plan)]);
    }
}
