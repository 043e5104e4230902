using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;
using OracleFramework.Estimation;
using OracleFramework.Oracles;

namespace OracleFramework.MLNet.Tests;

public class EstimationTests
{
    private static readonly TrialViewColumns Small = new()
    {
        Treatment = "arm",
        Treated = "new",
        Outcome = "y",
    };

    private readonly DataFrame _frame = new(
        new StringDataFrameColumn("arm", ["old", "new", "old", "new", "old", "new", "new"]),
        new Int32DataFrameColumn("y", [1, 10, 2, 12, 3, 14, null]),
        new Int64DataFrameColumn("id", Enumerable.Range(0, 7).Select(row => 9_000_000_000_000_000_000 + row)),
        new DoubleDataFrameColumn("p", Enumerable.Repeat(0.5, 7)),
        new SingleDataFrameColumn("wave", [1f, 1, 1, 1, 10, 10, 10])
    );

    [Fact]
    public void Rows_without_an_arm_are_candidates_once_enrolment_is_named()
    {
        var frame = new DataFrame(
            new Int32DataFrameColumn("arm", [1, null, 0]),
            new DoubleDataFrameColumn("y", [2, null, null]),
            new DoubleDataFrameColumn("chance", [0.5, 0.25, 1])
        );
        var columns = new TrialViewColumns { Treatment = "arm", Outcome = "y", CommonPropensity = 0.5, BlankIsZero = true };
        var trial = frame.ToTrial(columns with { Enrolment = "chance" });

        Assert.Equal([true, false, true], trial.Enrolled.ToArray());
        Assert.Equal([0.5, 0.25, 1], trial.Enrolment.ToArray());
        Assert.Equal([2, double.NaN, 0], trial.Outcomes.ToArray());
        Assert.Contains("missing in row 2", Assert.Throws<InputException>(() => frame.ToTrial(columns)).Message);
    }

    [Fact]
    public void Several_arms_and_outcomes_are_read_with_a_denominator_and_weights()
    {
        var frame = new DataFrame(
            new Int32DataFrameColumn("dose", [10, 20, 5, 10, 20, 5]),
            new DoubleDataFrameColumn("y", [4, 1, 2, 8, 3, 6]),
            new DoubleDataFrameColumn("z", [1, 2, 3, 4, 5, 6]),
            new DoubleDataFrameColumn("visits", [1, 1, 1, 2, 1, 1]),
            new DoubleDataFrameColumn("w", [1, 1, 1, 1, 1, 3]),
            new DoubleDataFrameColumn("p", Enumerable.Repeat(0.2, 6))
        );
        var columns = new TrialViewColumns
        {
            Treatment = "dose",
            Control = "20",
            Outcome = "y",
            OtherOutcomes = ["z"],
            Per = "visits",
            Weights = "w",
            ArmPropensities = new Dictionary<string, string> { ["10"] = "p" },
            CommonArmPropensities = new Dictionary<string, double> { ["5"] = 0.3, ["20"] = 0.5 },
        };
        var comparisons = frame.EstimateEffect(columns).Comparisons;

        Assert.Equal([0.5, 0.3, 0.2], frame.ToTrial(columns).ArmProbabilities.Select(column => column.Span[0]));
        Assert.Equal([("y", "5"), ("y", "10"), ("z", "5"), ("z", "10")], comparisons.Select(own => (own.Outcome, own.Arm)));
        Assert.Equal([3, 2, 1.75], comparisons.Take(3).Select(own => Math.Round(own.Estimate, 9)));
        Assert.Contains("Set Control alone", Assert.Throws<InputException>(() => frame.ToTrial(columns with { Control = null })).Message);
        var incomplete = columns with { ArmPropensities = new Dictionary<string, string>() };
        Assert.Contains("'10' exactly one", Assert.Throws<InputException>(() => frame.ToTrial(incomplete)).Message);
    }

    [Fact]
    public void A_view_gives_the_estimate_of_the_same_trial_in_arrays_and_gets_its_scores_back()
    {
        var units = Unit.Draw(400);
        var data = new MLContext(1).Data.LoadFromEnumerable(units.Where(_ => true));
        var oracle = OracleRegistry.Baselines.Create("linear");
        var expected = EffectEstimator.Estimate(
            new TrialData
            {
                Treated = Array.ConvertAll(units, unit => unit.Treated),
                Outcomes = Unit.LabelsOf(units),
                Covariates = Unit.CovariatesOf(units),
                Propensities = Array.ConvertAll(units, _ => 0.5),
            },
            oracle
        );

        var effect = data.EstimateEffect(
            new TrialViewColumns
            {
                Treatment = "Treated",
                Outcome = "Label",
                Covariates = ["Dose", "Age", "Site", "Features"],
                CommonPropensity = 0.5,
                By = "Site",
            },
            oracle
        );
        var scored = data.WithScores(effect.Units);

        Assert.Equal((expected.Estimate, expected.StandardError), (effect.Estimate, effect.StandardError));
        Assert.Equal(2, effect.Estimate, 3 * effect.StandardError);
        Assert.Equal(2, effect.Subgroups.Count);
        Assert.Equal(expected.Units.Score.ToArray(), scored.GetColumn<double>("EffectScore"));
        Assert.Equal(expected.Units.Fold.ToArray(), scored.GetColumn<int>("Fold"));
        Assert.Equal(units.Select(unit => unit.Site), scored.GetColumn<string>("Site"));
    }

    [Fact]
    public void A_null_outcome_in_a_frame_is_lost_and_reported()
    {
        var effect = _frame.EstimateEffect(Small);
        var scored = _frame.WithScores(effect.Units);

        Assert.Equal(12 - 2, effect.Estimate, 1e-12);
        Assert.Contains(effect.Warnings, warning => warning.StartsWith("1 treated and 0 control", StringComparison.Ordinal));
        Assert.Equal(10, scored["EffectScore"].Cast<double>().Average(), 1e-12);
        Assert.Equal(9 - 2, _frame.EstimateEffect(Small with { BlankIsZero = true }).Estimate, 1e-12);
        Assert.Null(scored["y"][6]);
        Assert.Equal((5, 10, 10), (_frame.Columns.Count, scored.Columns.Count, scored.WithScores(effect.Units).Columns.Count));
    }

    [Fact]
    public void Every_role_is_read_and_long_ids_stay_distinct()
    {
        var trial = _frame.ToTrial(Small with { Cluster = "id", Batch = "wave", Group = "wave", Propensity = "p", Covariates = ["wave"] });

        Assert.Equal([1, 2, 3, 4, 5, 6, 7], trial.Clusters.ToArray());
        Assert.Equal([1, 1, 1, 1, 10, 10, 10], trial.Batches.ToArray());
        Assert.Equal([1, 1, 1, 1, 2, 2, 2], trial.Groups.ToArray());
        Assert.Equal(Enumerable.Repeat(0.5, 7), trial.Propensities.ToArray());
        Assert.False(trial.Covariates["wave"].IsText);

        var labelled = _frame.ToTrial(Small with { Block = "wave", Batch = "p" });
        Assert.Equal([1, 1, 1, 1, 2, 2, 2], labelled.Blocks.ToArray());
        Assert.Equal(Enumerable.Repeat(1, 7), labelled.Batches.ToArray());
    }

    [Fact]
    public void What_is_ambiguous_or_wrong_is_refused()
    {
        void Refused(string message, TrialViewColumns columns) =>
            Assert.Contains(message, Assert.Throws<InputException>(() => _frame.EstimateEffect(columns)).Message);

        Refused("'old', 'new'. Set Treated", Small with { Treated = null });
        Refused("No row of 'arm' is 'newest'", Small with { Treated = "newest" });
        Refused("has 7 arms", Small with { Treatment = "id" });
        Refused("'y' is missing in row 7", Small with { Cluster = "y" });
        Refused("cannot be a covariate", Small with { Covariates = ["y"] });
        Refused("both the outcome and the treatment", Small with { Outcome = "arm" });
        Refused("Id '1' has 4 rows", Small with { Id = "wave" });
        Refused("strictly between 0 and 1", Small with { Propensity = "wave" });
        Refused("not both", Small with { Propensity = "p", CommonPropensity = 0.5 });
        Assert.Contains("has 3 rows", Assert.Throws<InputException>(() => _frame.Head(3).WithScores(_frame.EstimateEffect(Small).Units)).Message);
    }
}
