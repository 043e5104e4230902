using System.Globalization;
using OracleFramework.Designs;
using OracleFramework.Estimation;

namespace OracleFramework.Experiments.Tests;

public sealed class FrameTests : StoreTest
{
    private static readonly DesignOptions _threeBatches = new() { BatchSizes = [100, 100, 200] };

    // Enough for each group to be sure of the noise's shape.
    private static readonly DesignOptions _largeBatches = new() { BatchSizes = [300, 300, 200] };
    private readonly Subjects _subjects = new(2001);

    [Theory]
    [InlineData("default", false, 0)]
    [InlineData("default", true, 300)]
    [InlineData("paper", true, 0)]
    public void A_live_run_with_restarts_equals_the_simulated_run(string preset, bool hasCosts, int historyRows)
    {
        var options = hasCosts ? new DesignOptions { Costs = [0.1, 0.35], Budget = 90.5, Batches = 3 } : _largeBatches;
        var settings = _subjects.OnFrame(options with { Preset = preset }, historyRows);
        Create(settings).Dispose();
        for (var batch = 1; batch <= 3; batch++)
        {
            using var restarted = Open();
            _subjects.Record(restarted, restarted.Enrol().Assignments);
            restarted.Advance();
        }

        using var experiment = Open();
        var (simulated, ids) = _subjects.Simulate(settings, Seed);
        var live = experiment.Export();
        Assert.Equal(ids, live.Ids);
        Assert.Equal(simulated.Enrolled.ToArray(), live.Trial.Enrolled.ToArray());
        Assert.Equal(simulated.Enrolment.ToArray(), live.Trial.Enrolment.ToArray());
        Assert.True(live.Trial.Enrolment.ToArray().Max() > 1.5 * live.Trial.Enrolment.ToArray().Min());
        AssertSameTrial(settings, simulated, experiment);
    }

    [Theory]
    [InlineData(true, true, true)]
    [InlineData(true, true, false)]
    [InlineData(true, false, true)]
    [InlineData(false, true, true)]
    public void Costs_and_history_work_without_a_frame(bool hasCovariates, bool hasCosts, bool hasHistory)
    {
        var subjects = new Subjects(600, hasCovariates);
        var settings = subjects.Settings() with
        {
            Design = new DesignOptions { BatchSizes = [200, 400], Costs = hasCosts ? [1, 9] : null },
            History = hasHistory ? new Subjects(400, hasCovariates, seed: 7).AsHistory() : null,
        };
        Create(settings).Dispose();
        using var experiment = Open();
        subjects.Record(experiment, 0, 1);
        subjects.Finish(experiment);

        AssertSameTrial(settings, subjects.Simulate(settings, Seed).Trial, experiment);
        var status = experiment.Status();
        Assert.NotEqual(0.5, status.Batches[0].Propensity!.Min);
        Assert.Equal(hasCosts ? 600 + (8 * status.ArmCheck.Treated) : null, status.Spent);
        Assert.Equal((null, hasHistory ? 400 : null), (status.Budget, experiment.Settings.HistorySize));
    }

    [Fact]
    public void The_budget_is_never_exceeded_and_is_nearly_all_spent()
    {
        var random = new Random(8);
        for (var trial = 0; trial < 8; trial++)
        {
            decimal[] costs = [random.Next(1, 60) / 10m, random.Next(1, 60) / 10m];
            var budget = costs.Sum() * random.Next(150, 900) + (random.Next(10) / 100m);
            var options = new DesignOptions { Costs = [.. costs.Select(cost => (double)cost)], Budget = (double)budget, Batches = random.Next(1, 4) };
            using var experiment = Create(_subjects.OnFrame(options), $"{trial}.db");
            var spent = 0m;
            do
            {
                var result = experiment.Enrol();
                var cost = result.Assignments.Sum(unit => costs[unit.Arm]);
                spent += cost;
                var status = experiment.Status();
                Assert.Equal(((double)cost, (double)(budget - spent)), (result.Cost, result.BudgetLeft));
                Assert.Equal(((double)spent, result.BudgetLeft, result.Cost), (status.Spent, status.BudgetLeft, status.Batches[result.Batch - 1].Spent));
                _subjects.Record(experiment, result.Assignments);
            } while (experiment.Advance().Advanced);

            Assert.InRange(spent, 0.98m * budget, budget);
        }
    }

    [Fact]
    public void Enrol_and_advance_are_safe_to_repeat_and_skip_no_batch()
    {
        using var experiment = Create(_subjects.OnFrame(_threeBatches));
        Assert.Equal("Enrol batch 1.", experiment.Status().NextStep);
        Refuses("Batch 1 has not been enrolled", () => experiment.Advance());
        var first = experiment.Enrol();
        Assert.Equal((first.Assignments.Count, 1, 500), (first.New, first.Batch, first.Candidates));
        LeavesUntouched(() =>
        {
            using var other = Open();
            var again = other.Enrol();
            Assert.Equal(first.Assignments, again.Assignments);
            Assert.Equal((0, first.Cost), (again.New, again.Cost));
        });

        Assert.True(experiment.Advance().Advanced);
        LeavesUntouched(() => Assert.Equal("not-advanced", experiment.Advance().Notices.Single().Code));
        Assert.Equal(500, experiment.Export().Trial.Rows);
        var second = experiment.Enrol();
        Assert.Equal(2, second.Batch);
        Assert.Empty(first.Assignments.IntersectBy(second.Assignments.Select(unit => unit.Id), unit => unit.Id));
    }

    [Fact]
    public void Two_processes_that_enrol_at_once_get_one_answer() => Assert.Contains("each of 3 batches", EnrolRace.Run(Folder.Root, 3));

    [Fact]
    public void Those_who_decline_are_lost_outcomes_and_stay_paid_for()
    {
        using var experiment = Create(_subjects.OnFrame(_threeBatches));
        var declined = 0;
        do
        {
            var chosen = experiment.Enrol().Assignments;
            var willing = chosen.Where((unit, index) => index % (unit.Arm == 1 ? 3 : 10) != 0).ToArray();
            declined += chosen.Count - willing.Length;
            Assert.Equal(declined, _subjects.Record(experiment, willing).Pending);
        } while (experiment.Advance().Advanced);

        var final = experiment.Estimate(final: true);
        Assert.True(experiment.Estimate().Interim);
        Assert.Equal((false, 2001, declined), (final.Interim, final.Effect.Candidates, final.Effect.Treated.Missing + final.Effect.Control.Missing));
        Assert.Equal(final.N + declined, final.Status.Spent);
        Assert.Equal(_subjects.Treated.Average() - _subjects.Control.Average(), final.Estimate, 3 * final.StandardError);
    }

    [Fact]
    public void An_early_look_is_for_the_whole_frame_and_cannot_be_final()
    {
        using var experiment = Create(_subjects.OnFrame(_threeBatches));
        _subjects.Record(experiment, experiment.Enrol().Assignments);
        experiment.Advance();
        var look = experiment.Estimate();
        Assert.Equal((true, 500), (look.Interim, look.Effect.Candidates));
        Assert.Contains(look.Warnings, warning => warning.Contains("500 of the frame's 2001 candidates"));
        Refuses("all 3 batches enrolled, and 1 are", () => experiment.Estimate(final: true));

        // A batch that is enrolled but has no outcomes yet changes nothing.
        experiment.Enrol();
        Assert.Equal(look.Estimate, experiment.Estimate().Estimate);
    }

    [Fact]
    public void Status_names_the_covariate_that_is_favoured()
    {
        using var experiment = Create(_subjects.OnFrame(_largeBatches));
        Assert.Empty(experiment.Status().Favoured!);
        _subjects.Finish(experiment);
        var status = experiment.Status();
        var bands = status.Favoured![0].Bands.Where(band => band.Label != "(missing)").ToArray();
        Assert.Equal("x", status.Favoured[0].Covariate);
        Assert.True(bands[^1].Probability > 1.5 * bands[1].Probability);
        Assert.Equal([750, 750, 501], status.Batches.Select(batch => batch.Candidates!.Value));
        Assert.Equal((true, 800, 0), (status.Complete, status.Budget, status.PlacesLeft));
        Assert.Empty(status.Notices);
    }

    [Fact]
    public void An_outcome_needs_a_candidate_who_was_enrolled()
    {
        using var experiment = Create(_subjects.OnFrame(_threeBatches));
        var enrolled = experiment.Enrol().Assignments.Select(unit => unit.Id).ToArray();
        var drawn = experiment.Export().Ids;
        var (passedOver, later) = (drawn.Except(enrolled).First(), _subjects.Ids.Except(drawn).First());
        Refuses($"'{passedOver}' in row 2 is a candidate who was not enrolled", () => experiment.RecordAll([enrolled[0], passedOver], new[] { 1.0, 2 }));
        Refuses("is a candidate who is not enrolled so far", () => experiment.Record(later, 1));
        Refuses("is not in the frame", () => experiment.Record("stranger", double.NaN));

        var result = experiment.RecordAll([enrolled[0], passedOver, later], new[] { 1, double.NaN, double.NaN });
        Assert.Equal((1, 2, 0), (result.Recorded, result.Blank, result.Unchanged));
    }

    [Fact]
    public void Steps_for_arriving_units_and_for_frames_refuse_each_other()
    {
        using var experiment = Create(_subjects.OnFrame(_threeBatches));
        using var plain = Create(_subjects.Settings(), "plain.db");
        Refuses("from a frame, so it cannot assign", () => experiment.Assign("u1"));
        Refuses("from a frame, so it cannot assign", () => _subjects.Assign(experiment, 0, 2));
        Refuses("cannot give one unit's probability", () => experiment.Probability());
        Refuses("no frame to enrol from", () => plain.Enrol());
    }

    [Fact]
    public void A_backup_in_the_middle_of_a_batch_goes_on_as_the_store_does()
    {
        using var experiment = Create(_subjects.OnFrame(_threeBatches, historyRows: 100));
        var enrolled = experiment.Enrol().Assignments;
        _subjects.Record(experiment, [.. enrolled.Take(40)]);
        Assert.Equal(enrolled.Count, experiment.Backup(Folder.PathOf("copy.db")));
        using var copy = LiveExperiment.Open(Folder.PathOf("copy.db"), Registry);
        _subjects.Finish(experiment);
        _subjects.Finish(copy);
        Assert.Equal(experiment.Export().Assignments, copy.Export().Assignments);
    }

    [Fact]
    public void A_frame_of_several_chunks_keeps_each_candidates_id_and_covariates()
    {
        string[] ids = [.. Enumerable.Range(0, 20_000).Select(row => $"Zoë \"{row}\",\n😀")];
        string?[] spellings = ["St. Mary", "ST. MARY ", "Oslo", null];
        var covariates = new Covariates(
            CovariateColumn.Numeric("row", Enumerable.Range(0, ids.Length).Select(row => row % 7 == 0 ? double.NaN : row).ToArray()),
            CovariateColumn.Text("town", Enumerable.Range(0, ids.Length).Select(row => spellings[row % 4]))
        );
        Create(new ExperimentSettings { N = 500, Frame = new Frame(ids, covariates), Oracle = "linear", Design = new() { Batches = 1 } }).Dispose();
        using var experiment = Open();
        Assert.Equal(500, experiment.Enrol().New);

        var data = experiment.Export();
        var (numbers, towns) = (data.Trial.Covariates!["row"], data.Trial.Covariates["town"]);
        var rows = data.Ids.Select(id => int.Parse(id.Split('"')[1], CultureInfo.InvariantCulture)).ToArray();
        Assert.Equal(ids.Order(), data.Ids.Order());
        Assert.Equal(covariates.Take(rows)["row"].Numbers.ToArray(), numbers.Numbers.ToArray());
        Assert.Equal(["St. Mary", "Oslo"], towns.Labels);
        Assert.Equal(rows.Select(row => new[] { 0, 0, 1, -1 }[row % 4]), towns.Codes.ToArray());
    }

    private static void AssertSameTrial(ExperimentSettings settings, TrialData simulated, LiveExperiment experiment)
    {
        var live = experiment.Export().Trial;
        Assert.Equal(simulated.Treated.ToArray(), live.Treated.ToArray());
        Assert.Equal(simulated.Propensities.ToArray(), live.Propensities.ToArray());
        Assert.Equal(simulated.Outcomes.ToArray(), live.Outcomes.ToArray());
        Assert.Equal(simulated.Groups.ToArray(), live.Groups.ToArray());
        Assert.Equal(simulated.Batches.ToArray(), live.Batches.ToArray());

        var (design, oracle) = (Subjects.DesignOf(settings), settings.Oracle is null ? null : Registry.Create(settings.Oracle));
        var actual = experiment.Estimate();
        Assert.False(actual.Interim);
        Assert.All([design.ForEstimation(simulated), live], trial =>
        {
            var expected = EffectEstimator.Estimate(trial, oracle, design.Estimation);
            Assert.Equal((expected.Estimate, expected.Lower, expected.Upper), (actual.Estimate, actual.Lower, actual.Upper));
        });
    }
}
