using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Tests.Designs;

/// <summary>Designs that choose whom to enrol, on synthetic frames whose noise grows with x1 in both arms.</summary>
public class FrameDesignTests
{
    private static readonly RunContext OneThread = new() { Threads = 1 };

    [Theory]
    [InlineData(1, 1, 400, 4000)]
    [InlineData(0.7, 2.9, 1000.5, 4000)]
    [InlineData(3, 1, 900, 700)]
    [InlineData(1, 1, 600, 600)]
    public void The_budget_is_never_passed_and_nearly_all_spent(double control, double treated, double budget, int candidates)
    {
        var options = new DesignOptions { FrameSize = candidates, Costs = [control, treated], Budget = budget };
        var design = new Design(options.UnitsInBudget.Value, hasCovariates: true, options);
        for (var seed = 0; seed < 5; seed++)
        {
            var trial = Frame.Draw(candidates, seed).Run(design, Given.Oracle("linear"), seed).ToTrial();
            Assert.InRange(design.CostOf([trial.RowsOf(0).Length, trial.RowsOf(1).Length]), 0.98 * budget, budget);
        }
    }

    [Fact]
    public void An_oracle_and_a_history_that_are_wrong_on_purpose_cause_no_bias()
    {
        // The oracle depends on the data, as a leak between the groups would need.
        var wrong = new FunctionOracle(task => (x => 5 - (3 * x * task.Outcomes.Span[0]), x => Math.Exp(-x * (1 + Math.Abs(task.Outcomes.Span[1])))));
        var frame = Frame.Draw(400, 1);
        var design = new Design(100, hasCovariates: true, new DesignOptions { FrameSize = 400, Batches = 3, Costs = [1, 2], Shrink = false });
        design = design.WithHistory(Frame.Draw(50, 2).AsHistory(reversed: true), wrong);
        var estimates = new double[2500];
        new RunContext().For(estimates.Length, seed =>
            estimates[seed] = EffectEstimator.Estimate(design.ForEstimation(frame.Run(design, wrong, seed)), wrong, design.Estimation, OneThread).Estimate
        );
        Given.AssertMean(frame.Treated.Average() - frame.Control.Average(), estimates);
    }

    [Fact]
    public void One_groups_outcomes_never_change_the_others_draws()
    {
        var (frame, oracle) = (Frame.Draw(3000, 3), Given.Oracle("linear"));
        var design = new Design(600, hasCovariates: true, new DesignOptions { FrameSize = 3000, Costs = [1, 1.7] });
        design = design.WithHistory(Frame.Draw(100, 4).AsHistory(reversed: false), oracle);
        var before = frame.Run(design, oracle, 5).ToTrial();
        var groups = before.Groups.ToArray();
        foreach (var (place, row) in design.Shuffle(5).Index().Where(each => groups[each.Index] == 1))
        {
            frame.Treated[row] *= 1 + (place % 7);
        }

        var after = frame.Run(design, oracle, 5).ToTrial();
        (int, double, double)[] Draws(Trial trial, int group) =>
            [.. Spans.RowsWhere(3000, place => groups[place] == group).Select(place => (trial.Arms.Span[place], trial.Probabilities[0, place], trial.Probabilities[1, place]))];
        Assert.Equal(Draws(before, 2), Draws(after, 2));
        Assert.NotEqual(Draws(before, 1), Draws(after, 1));
    }

    [Fact]
    public void A_sound_history_helps_and_a_reversed_one_is_outvoted()
    {
        var oracle = Given.Oracle("linear");
        double Variance(bool? reversed) =>
            Enumerable.Range(0, 4).Average(seed =>
            {
                var design = new Design(1000, hasCovariates: true, new DesignOptions { FrameSize = 5000 });
                design = reversed is { } isReversed ? design.WithHistory(Frame.Draw(2000, 100 + seed).AsHistory(isReversed), oracle) : design;
                return TrueVariance(Frame.Draw(5000, seed).Run(design, oracle, seed).ToTrial());
            });

        var alone = Variance(null);
        Assert.InRange(Variance(false) / alone, 0.85, 0.99);
        Assert.InRange(Variance(true) / alone, 1, 1.1);
    }

    [Fact]
    public void A_saved_policy_enrols_the_same_candidates_and_carries_its_history()
    {
        var (frame, oracle) = (Frame.Draw(2000, 6), Given.Oracle("auto"));
        var plain = new Design(400, hasCovariates: true, new DesignOptions { FrameSize = 2000, Costs = [2, 1] });
        var design = plain.WithHistory(Frame.Draw(200, 7).AsHistory(reversed: false), oracle);
        var trial = frame.Run(design, oracle, 8);
        using var stream = new MemoryStream();
        design.Learn(4, trial, oracle, OneThread).ToState().Write(stream);
        var restored = BatchPolicy.FromState(ModelState.Read(new MemoryStream(stream.ToArray())), Given.Registry);

        var last = trial.Take(Spans.AllRows(2000)[design.PlacesOf(4)]);
        var drawn = restored.Enrol(8, last.Covariates);
        Assert.Equal(last.Enrolment.ToArray(), drawn.Enrolment.ToArray(), (one, other) => Math.Abs(one - other) < 1e-15);
        Assert.Equal(last.ToTrial().Arms.ToArray(), drawn.ToTrial().Arms.ToArray());
        double[] HistoryMeans(Design from) => from.ForEstimation(last).Covariates[History.MeanColumn].Numbers.ToArray();
        Assert.Equal(HistoryMeans(design), HistoryMeans(plain.WithHistoryOf(restored)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Without_a_frame_costs_tilt_the_arms_by_their_roots(bool hasCovariates)
    {
        var trial = Frame.Draw(3000, 9).Run(new Design(3000, hasCovariates, new DesignOptions { Costs = [1, 4] }), Given.Oracle("linear"), 9);
        Assert.Equal(1.0 / 3, trial.Propensities.ToArray().Average(), 0.02);
    }

    [Fact]
    public void Without_a_frame_a_history_with_arms_tilts_the_first_batch()
    {
        var random = new RandomSource(1, "test");
        int[] arms = [.. Enumerable.Range(0, 2000).Select(row => row % 2)];
        var history = new History { Arms = arms, Outcomes = Array.ConvertAll(arms, arm => (1 + (3 * arm)) * random.NextNormal()) };
        var first = new Design(10_000, hasCovariates: false).WithHistory(history).Learn(1);

        // Halfway from 1/2 to Neyman's 4/5.
        Assert.Equal(0.65, first.Probabilities(1, Covariates.None(1))[0], 0.02);
    }

    [Theory]
    [InlineData(1001, null, 1.0, "more than the frame's 1000 candidates")]
    [InlineData(5, 5.0, 1.0, "A budget of 5 buys 5 unit(s)")]
    [InlineData(100, 200.0, 1.0, "Give one or the other")]
    [InlineData(100, null, 0.0, "A cost must be positive")]
    [InlineData(100, null, -1.0, "A cost must be positive")]
    [InlineData(100, null, double.NaN, "A cost must be positive")]
    public void A_budget_that_cannot_work_is_refused(int n, double? budget, double cost, string cause) =>
        Assert.Contains(cause, Given.Refusal(() => new Design(n, true, new DesignOptions { FrameSize = 1000, Budget = budget, Costs = [1, cost] })));

    [Fact]
    public void A_history_that_cannot_teach_is_refused()
    {
        var (design, history) = (new Design(200, hasCovariates: true), Frame.Draw(30, 1).AsHistory(reversed: false));
        string Refusal(History given) => Given.Refusal(() => design.WithHistory(given, Given.Oracle("linear")));
        Assert.Contains("lacks the experiment's covariates", Refusal(history with { Covariates = null }));
        Assert.Contains("has an arm outside 0 to 1", Refusal(history with { Arms = Enumerable.Repeat(2, 30).ToArray() }));
        Assert.Contains("It needs 20", Refusal(Frame.Draw(19, 1).AsHistory(reversed: false)));
    }

    private static double TrueVariance(Trial trial) =>
        trial.Covariates["x1"].Numbers.ToArray().Select((x, row) => Math.Pow(Frame.Sd(x), 2) * ((1 / trial.Probabilities[0, row]) + (1 / trial.Probabilities[1, row]))).Sum();

    private sealed record Frame(double[] X, double[] Control, double[] Treated)
    {
        public static double Sd(double x) => Math.Exp((3 * x) - 1.5);

        public static Frame Draw(int rows, int seed)
        {
            var random = new RandomSource(seed, "frame");
            double[] xs = [.. Enumerable.Range(0, rows).Select(_ => random.NextDouble())];
            return new(xs, Array.ConvertAll(xs, x => x + (Sd(x) * random.NextNormal())), Array.ConvertAll(xs, x => (3 * x) + (Sd(x) * random.NextNormal())));
        }

        public History AsHistory(bool reversed) => new() { Covariates = Covariates.FromColumns(Array.ConvertAll(X, x => reversed ? 1 - x : x)), Outcomes = Control };

        public TrialData Run(Design design, IOracle oracle, long seed) => design.Run(Covariates.FromColumns(X), Control, Treated, oracle, seed, OneThread);
    }
}
