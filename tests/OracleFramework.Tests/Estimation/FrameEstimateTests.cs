using OracleFramework.Estimation;

namespace OracleFramework.Tests.Estimation;

/// <summary>The effect is 4·x1, so 2 over the frame; those with a high x1 are favoured, and their mean effect is about 2.5.</summary>
public class FrameEstimateTests
{
    [Fact]
    public void The_estimate_and_its_error_are_those_of_the_naive_score()
    {
        var frame = Frame(3000, seed: 1);
        var effect = EffectEstimator.Estimate(frame, Given.Oracle("linear"));
        double Score(int row)
        {
            var (treated, control) = (effect.Units.MeanTreated.Span[row], effect.Units.MeanControl.Span[row]);
            var (y, enrolment, propensity) = (frame.Outcomes.Span[row], frame.Enrolment.Span[row], frame.Propensities.Span[row]);
            var correction =
                !frame.Enrolled.Span[row] ? 0
                : frame.Treated.Span[row] ? (y - treated) / (enrolment * propensity)
                : -(y - control) / (enrolment * (1 - propensity));
            return treated - control + correction;
        }

        double[] scores = [.. Enumerable.Range(0, frame.Rows).Select(Score)];
        Assert.Equal(scores.Average(), effect.Estimate, 1e-10);
        Assert.Equal(Math.Sqrt(Given.Variance(scores) / scores.Length), effect.StandardError, 1e-10);
        Assert.Equal((3000, frame.Enrolled.Span.Count(true)), (effect.Candidates, effect.Enrolled));
        Assert.Equal(frame.Propensities.Span[0], effect.Units.Propensity.Span[0], 1e-12);
        Assert.Empty(effect.Notices);
    }

    [Theory]
    [InlineData(null, false)]
    [InlineData("constant", false)]
    [InlineData(null, true)]
    [InlineData("linear", true)]
    public void The_frame_and_each_subgroup_are_estimated_without_bias(string? oracle, bool someDecline)
    {
        var estimates = Enumerable
            .Range(1, 100)
            .Select(seed => Frame(1500, seed, someDecline))
            .Select(frame => oracle is null ? EffectEstimator.Estimate(frame with { Covariates = null }) : EffectEstimator.Estimate(frame, Given.Oracle(oracle)))
            .ToArray();
        Given.AssertMean(2, estimates.Select(estimate => estimate.Estimate));
        Given.AssertCovers(estimates.Select(estimate => estimate.Lower <= 2 && 2 <= estimate.Upper));
        foreach (var (name, truth) in new[] { ("high", 3.0), ("low", 1.0) })
        {
            var subgroups = Array.ConvertAll(estimates, estimate => estimate.Subgroups.Single(subgroup => subgroup.Name == name));
            Given.AssertMean(truth, subgroups.Select(subgroup => subgroup.Estimate!.Value));
            Given.AssertCovers(subgroups.Select(subgroup => subgroup.Lower <= truth && truth <= subgroup.Upper));
        }

        Assert.All(estimates, estimate => Assert.Equal(someDecline, estimate.Codes().Contains("lost-outcomes")));
        Assert.InRange(estimates.Count(estimate => estimate.Subgroups.Any(subgroup => subgroup.Note?.Contains("predicts") == true)), 0, 2);
    }

    [Fact]
    public void A_frame_without_those_who_were_not_enrolled_is_refused()
    {
        var frame = Frame(2000, seed: 2);
        var enrolledOnly = frame.Take([.. Enumerable.Range(0, frame.Rows).Where(row => frame.Enrolled.Span[row])]);
        Assert.Contains("Give a row for every candidate", Given.Refusal(() => EffectEstimator.Estimate(enrolledOnly with { Covariates = null })));
    }

    [Fact]
    public void An_outcome_for_a_candidate_who_was_not_enrolled_is_refused()
    {
        var frame = Frame(200, seed: 3) with { Outcomes = new double[200] };
        Assert.Contains("was not enrolled", Given.Refusal(() => EffectEstimator.Estimate(frame, Given.Oracle("linear"))));
    }

    private static TrialData Frame(int candidates, int seed, bool someDecline = false)
    {
        var random = new RandomSource(seed, "frame");
        double[] x = [.. Enumerable.Range(0, candidates).Select(_ => random.NextDouble())];
        var enrolment = Array.ConvertAll(x, value => 0.1 + (0.6 * value));
        var propensities = Array.ConvertAll(x, value => 0.3 + (0.3 * value));
        var enrolled = Array.ConvertAll(enrolment, chance => random.NextDouble() < chance);
        var treated = Array.ConvertAll(propensities, chance => random.NextDouble() < chance);
        double Outcome(double value, int row)
        {
            var declines = someDecline && random.NextDouble() < (treated[row] ? 0.4 * value : 0.1);
            return enrolled[row] && !declines ? (treated[row] ? 5 : 1) * value + ((0.5 + value) * random.NextNormal()) : double.NaN;
        }

        return new TrialData
        {
            Treated = treated,
            Outcomes = x.Select(Outcome).ToArray(),
            Covariates = new Covariates([CovariateColumn.Numeric("x1", x)]),
            Propensities = propensities,
            Enrolment = enrolment,
            Enrolled = enrolled,
            Subgroups = CovariateColumn.Text("half", Array.ConvertAll(x, value => value < 0.5 ? "low" : "high")),
        };
    }
}
