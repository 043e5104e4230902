using OracleFramework.Designs;

namespace OracleFramework.Experiments.Tests;

public sealed class FrameCreationTests : StoreTest
{
    private static readonly Subjects _subjects = new(300);
    private static readonly ExperimentSettings _sound = _subjects.OnFrame(new DesignOptions(), historyRows: 100) with { N = 100 };

    private static readonly Dictionary<string, ExperimentSettings> _faults = new()
    {
        ["'u3' is repeated: it is in row 4 of the frame and in row 300"] = WithLastId("u3"),
        ["The id in row 300 of the frame is empty"] = WithLastId(" "),
        ["is not valid text"] = WithLastId("a\0b"),
        ["299 ids and 300 rows"] = _sound with { Frame = new Frame(_subjects.Ids[1..], _subjects.Covariates) },
        ["needs covariates"] = _sound with { Frame = new Frame(_subjects.Ids, Covariates.None(300)) },
        ["The frame lacks the covariate 'age'"] = _sound with { Covariates = ["x", "age"] },
        ["the frame gives it as numbers"] = _sound with { Categorical = ["x"] },
        ["n is 301, which is more than the frame's 300"] = _sound with { N = 301 },
        ["buys 400 unit(s) at equal shares, which is more than the frame's"] = WithDesign(new() { Costs = [1, 4], Budget = 1000 }),
        ["too small for 4 batch(es)"] = WithDesign(new() { Costs = [1, 4], Budget = 50, Batches = 4 }),
        ["too small for any batch"] = WithDesign(new() { Budget = 0.5 }),
        ["Give one or the other"] = _sound with { Design = new() { Budget = 200 } },
        ["A cost must be positive"] = WithDesign(new() { Costs = [1, 0], Budget = 100 }),
        ["2 arms but 3 cost(s)"] = _sound with { Design = new() { Costs = [1, 2, 3] } },
        ["Give n, a budget or the batch sizes"] = _sound with { N = 0 },
        ["unequal costs cannot be held to a budget"] = WithDesign(new() { Costs = [1, 4], Budget = 500 }) with { Frame = null, Covariates = ["x"] },
        ["a frame of 500 candidates, but the frame has 300"] = _sound with { Design = new() { FrameSize = 500 } },
        ["but no frame is given"] = _sound with { Frame = null, Covariates = ["x"], Design = new() { FrameSize = 500 } },
        ["Automatic advancing cannot be combined with a frame"] = _sound with { AutoAdvance = true },
        ["'Enrolment' is a column that the experiment writes"] = _sound with { Id = "Enrolment" },
        ["'history_mean' is a column that the experiment writes"] = _sound with { Frame = null, Covariates = ["history_mean"] },
        ["The history lacks the covariate 'region'"] = WithHistoryRegion(null),
        ["The history has no value of the covariate 'region'"] = WithHistoryRegion(CovariateColumn.Text("region", new string?[100])),
        ["holds categories in the frame, but numbers in the history"] = WithHistoryRegion(CovariateColumn.Numeric("region", new double[100])),
        ["It needs 20"] = _sound with { History = new Subjects(10).AsHistory() },
    };

    public static TheoryData<string> Faults => [.. _faults.Keys];

    [Theory]
    [MemberData(nameof(Faults))]
    public void Bad_input_is_refused_and_leaves_no_file(string message) => Refuses(message, () => Create(_faults[message]));

    [Fact]
    public void Names_are_reserved_only_where_they_would_clash()
    {
        using var experiment = Create(new ExperimentSettings { N = 100, Covariates = ["enrolment", "history_mean"], Oracle = "linear" });
        Assert.Equal(2, experiment.Settings.Covariates.Count);
    }

    [Fact]
    public void A_history_that_is_coded_otherwise_is_questioned_and_one_spelled_otherwise_is_not()
    {
        using var other = Create(WithHistoryRegion(CovariateColumn.Text("region", Enumerable.Repeat("N", 100))), "other.db");
        using var same = Create(WithHistoryRegion(CovariateColumn.Text("region", Enumerable.Repeat(" NORTH.", 100))));
        Assert.Contains("'region' has no category in common", other.Notices.Single(notice => notice.Code == "history-unlike-frame").Message);
        Assert.Empty(same.Notices);
    }

    [Fact]
    public void Unequal_costs_turn_n_into_a_budget_and_say_so()
    {
        using var experiment = Create(_sound with { Design = new() { Costs = [1, 4] } });
        Assert.Equal(("n-sets-budget", 250), (experiment.Notices.Single().Code, experiment.Status().Budget));
    }

    [Fact]
    public void A_history_fixes_the_kinds_of_the_covariates()
    {
        using var experiment = Create(_sound with { Frame = null, Covariates = ["x", "region"] });
        Assert.Equal([("x", false), ("region", true)], experiment.KnownKinds().Select(kind => (kind.Name, kind.IsText)));
        Refuses("holds numbers", () => experiment.Assign("a", new Dictionary<string, object?> { ["x"] = "high", ["region"] = "north" }));
        Assert.InRange(experiment.Assign("a", new Dictionary<string, object?> { ["x"] = null, ["region"] = null }).Propensity, 0.05, 0.95);
        Assert.InRange(experiment.Assign("b", new Dictionary<string, object?> { ["x"] = 0.5, ["region"] = "unseen" }).Propensity, 0.05, 0.95);
        Assert.All(experiment.Export().Trial.Covariates![History.MeanColumn].Numbers.ToArray(), mean => Assert.InRange(mean, -1, 4));
    }

    [Fact]
    public void A_cancelled_start_leaves_no_file() =>
        LeavesUntouched(() =>
            Assert.ThrowsAny<OperationCanceledException>(() =>
                LiveExperiment.Create(StorePath, _sound with { History = null }, Registry, Seed, new RunContext { Cancellation = new(canceled: true) })
            )
        );

    private static ExperimentSettings WithLastId(string id) => _sound with { Frame = new Frame([.. _subjects.Ids[..^1], id], _subjects.Covariates) };

    private static ExperimentSettings WithDesign(DesignOptions design) => _sound with { N = 0, Design = design };

    private static ExperimentSettings WithHistoryRegion(CovariateColumn? region) =>
        _sound with
        {
            History = _sound.History! with { Covariates = new Covariates([_sound.History.Covariates!["x"], .. region is null ? [] : new[] { region }]) },
        };
}
