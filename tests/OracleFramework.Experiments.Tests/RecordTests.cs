namespace OracleFramework.Experiments.Tests;

public sealed class RecordTests : StoreTest
{
    private readonly LiveExperiment _experiment;

    public RecordTests()
    {
        _experiment = Track(Create(new ExperimentSettings { N = 100 }));
        _experiment.AssignAll(["a", "b", "c", "d"]);
        _experiment.Record("a", 1.5);
    }

    [Fact]
    public void Late_partial_repeated_and_blank_rows_are_told_apart()
    {
        var result = _experiment.RecordAll(["c", "a", "b", "c", "a"], new[] { 0, 1.5, double.NaN, 0, double.NaN });
        Assert.Equal((1, 2, 0, 2, 2), (result.Recorded, result.Unchanged, result.Corrected, result.Blank, result.Pending));
        Assert.Equal([1.5, double.NaN, 0, double.NaN], _experiment.Export().Trial.Outcomes.ToArray());
    }

    [Theory]
    [InlineData("A", 1, false, "'A' in row 2 is unknown")]
    [InlineData("e", double.NaN, false, "is unknown")]
    [InlineData("a", 2, false, "but 1.5 is already recorded")]
    [InlineData("b", 2, true, "but 7 in row 1")]
    [InlineData("c", double.PositiveInfinity, false, "between -1e150 and 1e150")]
    [InlineData("\u001b[2J", 1, false, "'\\u001b[2J'")]
    public void One_bad_row_refuses_them_all(string id, double outcome, bool correct, string message) =>
        Refuses(message, () => _experiment.RecordAll(["b", id], new[] { 7, outcome }, new RecordOptions { Correct = correct }));

    [Fact]
    public void A_correction_keeps_the_old_value_and_is_safe_to_repeat()
    {
        Assert.Equal(1, _experiment.Record("a", 2, correct: true).Corrected);
        Assert.Equal(1, _experiment.Record("a", 2, correct: true).Unchanged);
        _experiment.Record("a", 3, correct: true);

        using var reopened = Open();
        Assert.Equal(
            [("a", 1.5, 2), ("a", 2.0, 3.0)],
            reopened.Status().Corrections.Select(correction => (correction.Id, correction.OldValue, correction.NewValue))
        );
        Assert.Equal(3, reopened.Export().Trial.Outcomes.Span[0]);
    }
}
