using OracleFramework.Oracles;

namespace OracleFramework.Experiments.Tests;

public sealed class AdvanceTests : StoreTest
{
    private readonly Subjects _subjects = new(500);
    private readonly Hooked _oracle = new();
    private readonly LiveExperiment _experiment;

    public AdvanceTests()
    {
        var registry = Registry.Add(new OracleDefinition("hooked", "Linear, with a hook.") { CreateOracle = _ => _oracle });
        _experiment = Track(LiveExperiment.Create(StorePath, _subjects.Settings(300, 100, 100) with { Oracle = "hooked" }, registry, Seed));
        _subjects.Record(_experiment, 0, 280);
    }

    [Fact]
    public void It_needs_a_full_batch_and_never_skips_one()
    {
        Refuses("20 of its 300 place(s) left", () => _experiment.Advance());
        _subjects.Assign(_experiment, 280, 20);
        var first = _experiment.Advance();
        Assert.Equal((true, 2, 100, 280), (first.Advanced, first.Batch, first.PlacesLeft, first.OutcomesUsed));
        Assert.Contains("280 of the 300", Assert.Single(first.Warnings));
        LeavesUntouched(() => Assert.Contains("already open", Assert.Single(_experiment.Advance().Warnings)));

        _subjects.Finish(_experiment);
        LeavesUntouched(() => Assert.False(_experiment.Advance().Advanced));
    }

    [Fact]
    public void A_frozen_policy_is_not_refitted_and_ignores_late_and_corrected_outcomes()
    {
        _subjects.Assign(_experiment, 280, 20);
        _experiment.Advance();
        File.Copy(StorePath, Folder.PathOf("copy.db"));
        _oracle.OnFit = () => Assert.Fail("Assigning must not fit.");
        _experiment.RecordAll(
            _subjects.Ids[..300],
            Enumerable.Range(0, 300).Select(unit => 1e3 * unit).ToArray(),
            new RecordOptions { Correct = true }
        );

        using var copy = LiveExperiment.Open(Folder.PathOf("copy.db"), Registry);
        var answers = _subjects.Assign(_experiment, 300, 100).Assignments;
        Assert.Equal(_subjects.Assign(copy, 300, 100).Assignments, answers);
        Assert.True(answers.DistinctBy(answer => answer.Propensity).Count() > 20);
    }

    [Fact]
    public void A_failed_fit_changes_nothing_and_another_oracle_gets_past_it()
    {
        _oracle.OnFit = () => throw new InvalidOperationException("Out of luck.");
        LeavesUntouched(() => Assert.Throws<OracleException>(() => _subjects.Assign(_experiment, 280, 50, autoAdvance: true)));
        _subjects.Assign(_experiment, 280, 20);
        LeavesUntouched(() => Assert.Contains("Out of luck", Assert.Throws<OracleException>(() => _experiment.Advance()).Message));
        Assert.Contains("Learned with linear in place of hooked.", _experiment.Advance("linear").Notes);
    }

    [Fact]
    public void Others_can_record_during_the_fit_and_their_outcomes_count_as_late()
    {
        _subjects.Assign(_experiment, 280, 20);
        OnceDuringTheFit(other => _subjects.Record(other, 280, 20));
        Assert.Equal(280, _experiment.Advance().OutcomesUsed);
        Assert.Equal(300, _experiment.Status().Outcomes);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void If_another_process_advances_during_the_fit_its_policy_stands(bool automatic)
    {
        _subjects.Assign(_experiment, 280, 20);
        OnceDuringTheFit(other =>
        {
            other.Advance("constant");
            _subjects.Assign(other, 300, automatic ? 10 : 100);
        });
        Assert.True(automatic ? _subjects.Assign(_experiment, 305, 20, autoAdvance: true).New == 15 : !_experiment.Advance().Advanced);
        var status = _experiment.Status();
        Assert.Equal(2, status.Batch);
        Assert.Contains("Learned with constant in place of hooked.", status.Batches[1].Notes);
    }

    private void OnceDuringTheFit(Action<LiveExperiment> interfere)
    {
        var once = new Lazy<bool>(() =>
        {
            using var other = Open();
            interfere(other);
            return true;
        });
        _oracle.OnFit = () => _ = once.Value;
    }

    private sealed class Hooked : IOracle
    {
        public string Name => "hooked";

        public Action? OnFit { get; set; }

        public IOracleModel Fit(OracleTask task)
        {
            OnFit?.Invoke();
            return Registry.Create("linear").Fit(task);
        }
    }
}
