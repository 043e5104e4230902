namespace OracleFramework.Experiments.Tests;

public sealed class AssignTests : StoreTest
{
    private readonly Subjects _subjects = new(60);
    private readonly LiveExperiment _experiment;

    public AssignTests() => _experiment = Track(Create(_subjects.Settings(20, 20, 20)));

    [Fact]
    public void Known_ids_get_their_first_answer_and_take_no_place()
    {
        var first = _subjects.Assign(_experiment, 0, 12);
        var mixed = _subjects.Assign(_experiment, 5, 15);
        Assert.Equal(first.Assignments.Skip(5), mixed.Assignments.Take(7));
        Assert.Equal((8, 0), (mixed.New, mixed.PlacesLeft));
        _experiment.Advance();
        LeavesUntouched(() => Assert.Equal(first.Assignments, _subjects.Assign(_experiment, 0, 12).Assignments));
    }

    [Fact]
    public void An_id_repeated_in_one_call_is_one_unit_unless_its_covariates_differ()
    {
        Refuses("'a' in row 3 has other covariates than in row 1", () =>
            _experiment.AssignAll(["a", "b", "a"], _subjects.Covariates.Take([0, 1, 2]))
        );
        var result = _experiment.AssignAll(["a", "b", "a"], _subjects.Covariates.Take([0, 1, 0]));
        Assert.Equal(result.Assignments[0], result.Assignments[2]);
        Assert.Equal(2, result.New);
        Assert.Contains("repeat an id", Assert.Single(result.Warnings));
    }

    [Fact]
    public void A_known_id_with_other_covariates_refuses_the_whole_call()
    {
        _experiment.Assign("a", Unit(0.25, "north"));
        Refuses("'x' was 0.25 and is now missing", () => _experiment.Assign("a", Unit(null, "north")));
        Refuses("'region' was 'north' and is now 'south'", () => _experiment.Assign("a", Unit(0.25, "south")));
        Refuses("'a' in row 2", () => _experiment.AssignAll(["new", "a"], _subjects.Covariates.Slice(0, 2)));
    }

    [Fact]
    public void Too_many_units_are_refused_with_the_number_left()
    {
        _subjects.Assign(_experiment, 0, 13);
        Refuses("8 new unit(s), but batch 1 has 7 place(s) left", () => _subjects.Assign(_experiment, 0, 21));
        var tooMany = new Subjects(61);
        Refuses("the experiment has 47 of its 60 place(s) left", () => tooMany.Assign(_experiment, 13, 48, autoAdvance: true));
    }

    [Fact]
    public void A_bad_last_row_stops_a_call_that_spans_batches_before_any_batch_is_opened() =>
        Refuses("row 60 is empty", () =>
            _experiment.AssignAll([.. _subjects.Ids[..59], " "], _subjects.Covariates, new AssignOptions { AutoAdvance = true })
        );

    [Fact]
    public void Ids_and_numbers_are_kept_exactly()
    {
        string[] ids = ["007", "7", "7.0", "A", "a", " a", "9007199254740993123", "9007199254740993124", "😀", "é"];
        double[] numbers = [-0.0, 0.1 + 0.2, double.Epsilon, 1e150, -1e-300, 3, double.NaN, 1L << 60, -7, 1.0 / 3];
        var covariates = new Covariates(CovariateColumn.Numeric("x", numbers), CovariateColumn.Text("region", ids.Select(_ => "007")));
        Assert.Equal(10, _experiment.AssignAll(ids, covariates).New);

        using var reopened = Open();
        Assert.Equal(0, reopened.AssignAll(ids, covariates).New);
        Assert.Equal(numbers, reopened.Export().Trial.Covariates!["x"].Numbers.ToArray());
        Assert.Equal(["007"], reopened.Export().Trial.Covariates!["region"].Levels);
        Refuses("not valid text", () => _experiment.Assign("\ud800", Unit(1, "a")));
        Refuses("not valid text", () => _experiment.Assign("a\0b", Unit(1, "a")));
    }

    [Fact]
    public void A_kind_is_fixed_by_its_first_value()
    {
        var blank = _experiment.Assign("blank", Unit(null, null));
        Assert.Empty(_experiment.KnownKinds());
        var first = _experiment.Assign("first", Unit(3, " North  West"));
        Assert.Equal([new("x", false), new("region", true)], _experiment.KnownKinds());

        Assert.Equal(blank, _experiment.Assign("blank", Unit(double.NaN, "")));
        Assert.Equal(first, _experiment.Assign("first", Unit(3m, "north west")));
        Refuses("'x' holds numbers", () => _experiment.Assign("next", Unit("3", "north")));
        Refuses("'region' holds categories", () => _experiment.Assign("next", Unit(3, 4)));
        Refuses("'x' is needed", () => _experiment.Assign("next"));
        Refuses("is a DateTime", () => _experiment.Assign("next", Unit(DateTime.UnixEpoch, "north")));
    }

    [Fact]
    public void Numbers_are_categories_in_a_covariate_declared_categorical()
    {
        using var experiment = Create(_subjects.Settings() with { Categorical = ["region"] }, "zip.db");
        Assert.Equal(experiment.Assign("a", Unit(1, 10115)), experiment.Assign("a", Unit(1, "10115")));
    }

    [Fact]
    public void The_probability_is_the_one_that_the_next_unit_gets_even_after_another_process_advances()
    {
        var subjects = new Subjects(400);
        using var experiment = Create(subjects.Settings(300, 100), "big.db");
        Assert.Equal(0.5, experiment.Probability(Unit(0.95, "east")));
        using (var other = LiveExperiment.Open(Folder.PathOf("big.db"), Registry))
        {
            subjects.Record(other, 0, 300);
            other.Advance();
        }

        foreach (var id in new[] { "in group 1", "in group 2" })
        {
            var probability = experiment.Probability(Unit(0.95, "east"));
            Assert.True(probability > 0.55);
            Assert.Equal(probability, experiment.Assign(id, Unit(0.95, "east")).Propensity);
        }
    }

    private static Dictionary<string, object?> Unit(object? x, object? region) => new() { ["x"] = x, ["region"] = region };
}
