using OracleFramework.Calibration;

namespace OracleFramework.Tests.Estimation;

/// <summary>A quick slice of the calibration program, in which every value of every factor occurs. Coverage counts all trials, warned or not.</summary>
public class CalibrationSliceTests
{
    [Theory]
    [InlineData(Outcome.Normal, Split.Adaptive, Grouping.None, Loss.ByArm)]
    [InlineData(Outcome.Normal, Split.Even, Grouping.Pairs, Loss.ByCovariate)]
    [InlineData(Outcome.Normal, Split.Adaptive, Grouping.Blocks, Loss.None)]
    [InlineData(Outcome.Normal, Split.Even, Grouping.Clusters, Loss.ByCovariate)]
    [InlineData(Outcome.Skewed, Split.OneInTen, Grouping.None, Loss.None)]
    [InlineData(Outcome.Skewed, Split.Adaptive, Grouping.Pairs, Loss.ByArm)]
    [InlineData(Outcome.MostlyZero, Split.OneInTen, Grouping.Blocks, Loss.None)]
    [InlineData(Outcome.RareBinary, Split.OneInTen, Grouping.None, Loss.ByArm)]
    public void A_cell_is_unbiased_covers_and_raises_few_false_alarms(Outcome outcome, Split split, Grouping grouping, Loss loss)
    {
        const int Trials = 600;
        var result = CellResult.Measure(new GridCell(480, outcome, split, grouping, loss), Trials, new RunContext());
        var margin = 3 * Math.Sqrt(0.95 * 0.05 / Trials);

        // With few events a score interval errs on the safe side.
        var most = outcome is Outcome.Normal or Outcome.Skewed ? 0.96 + margin : 0.995;
        Assert.All(new[] { result.Adjusted, result.Unadjusted }.OfType<Accuracy>(), accuracy =>
        {
            Assert.InRange(accuracy.Coverage, 0.95 - margin, most);
            Given.AssertWithinError(0, accuracy.BiasInErrors, 1);
        });
        Assert.InRange(result.Alarmed, 0, 0.01);
    }

    [Theory]
    [InlineData(Feature.Ratio, Outcome.Normal, Grouping.Blocks, Loss.ByArm)]
    [InlineData(Feature.Weights, Outcome.Skewed, Grouping.Clusters, Loss.ByArm)]
    [InlineData(Feature.FourArms, Outcome.Skewed, Grouping.None, Loss.ByCovariate)]
    public void A_cell_with_a_feature_is_unbiased_covers_and_has_few_false_findings(Feature feature, Outcome outcome, Grouping grouping, Loss loss)
    {
        const int Trials = 400;
        var result = CellResult.Measure(new GridCell(400, outcome, Split.Even, grouping, loss, feature), Trials, new RunContext());
        var margin = 3 * Math.Sqrt(0.95 * 0.05 / Trials);

        Assert.InRange(result.Adjusted.Coverage, 0.95 - margin, 0.96 + margin);
        Given.AssertWithinError(0, result.Adjusted.BiasInErrors, 1);
        Assert.Equal(feature == Feature.FourArms, result.FalseFindings < 0.05 + margin);
    }

    [Theory]
    [InlineData(Outcome.Skewed)]
    [InlineData(Outcome.MostlyZero)]
    [InlineData(Outcome.RareBinary)]
    public void A_tiny_arm_of_a_hard_outcome_is_warned_of_whatever_it_drew(Outcome outcome) =>
        Assert.InRange(
            CellResult.Measure(new GridCell(300, outcome, Split.OneInTen, Grouping.Blocks, Loss.None), 100, new RunContext()).Warned,
            0.95,
            1
        );

    [Theory]
    [InlineData("normal", 0.5)]
    [InlineData("log-normal", 0.5)]
    [InlineData("rare binary", 0.1)]
    public void Looks_from_the_very_start_miss_in_at_most_five_percent_where_ordinary_ones_do_not(string treated, double propensity)
    {
        const int Trials = 150;
        var (alwaysValid, ordinary) = new EarlyLooks(treated, propensity, N: 500).Misses(Trials, new RunContext());
        var most = 0.05 + (2 * Math.Sqrt(0.05 * 0.95 / Trials));
        Assert.InRange(alwaysValid, 0, most);
        Assert.InRange(ordinary, most, 1);
    }
}
