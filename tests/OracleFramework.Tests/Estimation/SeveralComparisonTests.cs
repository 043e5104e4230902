using OracleFramework.Estimation;

namespace OracleFramework.Tests.Estimation;

/// <summary>Four arms, of which arm a raises the outcome by a·x1, so by a/2 on average.</summary>
public class SeveralComparisonTests
{
    private static readonly string[] Names = ["none", "a", "b", "c"];

    [Theory]
    [InlineData("skewed")]
    [InlineData("binary")]
    [InlineData("blocks")]
    [InlineData("clusters")]
    [InlineData("lost")]
    public void Without_covariates_each_comparison_is_that_of_its_two_arms_alone(string kind)
    {
        var trial = Trial(800, seed: 1) with { Covariates = null, ArmProbabilities = [] };
        var (rows, outcomes) = (Enumerable.Range(0, trial.Rows).ToArray(), trial.Outcomes.ToArray());
        trial = kind switch
        {
            "skewed" => trial with { Outcomes = Array.ConvertAll(outcomes, Math.Exp) },
            "binary" => trial with { Outcomes = Array.ConvertAll(outcomes, y => y > 2 ? 1.0 : 0) },
            "blocks" => trial with { Arms = Array.ConvertAll(rows, row => row % 4), Blocks = Array.ConvertAll(rows, row => row / 8) },
            "clusters" => trial with { Clusters = Array.ConvertAll(rows, row => (row / 20 * 4) + trial.Arms.Span[row]) },
            _ => trial with { Outcomes = Array.ConvertAll(rows, row => row % 7 == 0 ? double.NaN : outcomes[row]) },
        };
        var comparisons = EffectEstimator.Estimate(trial).Comparisons;

        Assert.Equal(Names[1..], comparisons.Select(comparison => comparison.Arm));
        foreach (var (arm, comparison) in comparisons.Index().Select(own => (own.Index + 1, own.Item)))
        {
            var pair = trial.Take(Array.FindAll(rows, row => trial.Arms.Span[row] == 0 || trial.Arms.Span[row] == arm));
            var alone = EffectEstimator.Estimate(pair with { Treated = Array.ConvertAll(pair.Arms.ToArray(), own => own == arm), Arms = default, ArmNames = [] });
            Assert.Equal(alone.Estimate, comparison.Estimate, 1e-9);
            Assert.Equal(alone.StandardError, comparison.StandardError, 1e-9);
            Assert.Equal(alone.Lower, comparison.Lower, 0.01 * alone.StandardError);
            Assert.Equal(alone.Upper, comparison.Upper, 0.01 * alone.StandardError);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_block_or_batch_that_lacks_an_arm_still_counts_for_the_others(bool areBatches)
    {
        var whole = Trial(900, seed: 3) with { Covariates = null, ArmProbabilities = [] };
        var arms = whole.Arms.ToArray().Select((arm, row) => (arm, row % 3) is (1, 0) or (2, not 0) ? 3 : arm).ToArray();
        var sites = arms.Select((_, row) => row % 3).ToArray();
        var trial = areBatches ? whole with { Arms = arms, Batches = sites } : whole with { Arms = arms, Blocks = sites };
        var effect = EffectEstimator.Estimate(trial, options: new() { Cap = 0.9 });

        foreach (var (arm, comparison) in effect.Comparisons.Index().Select(own => (own.Index + 1, own.Item)))
        {
            double[] Capped(int site, int own) =>
                [.. Enumerable.Range(0, arms.Length).Where(row => sites[row] == site && arms[row] == own).Select(row => Math.Min(effect.Cap.Value, trial.Outcomes.Span[row]))];
            var shared = Enumerable.Range(0, 3).Select(site => (Own: Capped(site, arm), Control: Capped(site, 0))).Where(site => site.Own.Length > 0).ToArray();
            var units = shared.Sum(site => site.Own.Length + site.Control.Length);
            var weighted = shared.Sum(site => (site.Own.Length + site.Control.Length) * (site.Own.Average() - site.Control.Average()));
            Assert.Equal((Names[arm], units, effect.Cap), (comparison.Arm, comparison.N, comparison.Cap));
            Assert.Equal(weighted / units, comparison.Estimate, 1e-10);
            Assert.Equal(comparison.Estimate, comparison.Units.Score.ToArray().Where(double.IsFinite).Average(), 1e-10);
            Assert.All(Enumerable.Range(0, arms.Length).Where(row => arms[row] == arm), row => Assert.True(double.IsFinite(comparison.Units.Score.Span[row])));
        }

        Assert.Contains("'a' in 2 of 3 and 'b' in 1 of 3.", effect.Notices.Single(notice => notice.Code == "separate-comparisons").Message);
        var apart = trial with { Arms = arms.Select((arm, row) => arm == 0 && sites[row] == 0 ? 3 : arm).ToArray() };
        Assert.StartsWith("Arm 'b': Not estimable: no b", Assert.Throws<InputException>(() => EffectEstimator.Estimate(apart)).Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void With_unequal_probabilities_each_comparison_is_the_mean_of_its_naive_score(bool hasFrame)
    {
        var trial = Trial(1200, seed: 2, hasFrame);
        var effect = EffectEstimator.Estimate(trial, Given.Oracle("linear"));
        foreach (var (arm, comparison) in effect.Comparisons.Index().Select(own => (own.Index + 1, own.Item)))
        {
            double Score(int own, double mean, int row) =>
                trial.Arms.Span[row] == own
                    ? mean + ((trial.Outcomes.Span[row] - mean) / trial.ArmProbabilities[own].Span[row] / (hasFrame ? trial.Enrolment.Span[row] : 1))
                    : mean;
            var units = comparison.Units;
            double[] scores = [.. Enumerable.Range(0, trial.Rows).Select(row => Score(arm, units.MeanTreated.Span[row], row) - Score(0, units.MeanControl.Span[row], row))];
            Assert.Equal(scores.Average(), comparison.Estimate, 1e-10);
            Assert.Equal(Math.Sqrt(Given.Variance(scores) / scores.Length), comparison.StandardError, 1e-10);
            Given.AssertWithinError(arm / 2.0, comparison.Estimate, comparison.StandardError);
            Given.AssertWithinError(arm / 2.0, comparison.Unadjusted!.Estimate, comparison.Unadjusted.StandardError);
        }

        Assert.Empty(effect.Notices);
    }

    [Fact]
    public void Each_outcome_gets_what_it_would_alone_and_holms_correction_covers_them_all()
    {
        var trial = Trial(600, seed: 3);
        var random = new RandomSource(3, "other");
        var other = CovariateColumn.Numeric("other", trial.Outcomes.ToArray().Select((y, row) => row % 9 == 0 ? double.NaN : y + (9 * random.NextNormal())).ToArray());
        trial = trial with { Subgroups = CovariateColumn.Text("half", Enumerable.Range(0, trial.Rows).Select(row => row < 300 ? "early" : "late")) };
        var effect = EffectEstimator.Estimate(trial with { OtherOutcomes = [other] }, Given.Oracle("linear"));
        var alone = new[] { trial, trial with { Outcomes = other.Numbers } }.SelectMany(own => EffectEstimator.Estimate(own, Given.Oracle("linear")).Comparisons);

        Assert.Equal(alone.Select(own => (own.Estimate, own.Lower, own.PValue)), effect.Comparisons.Select(own => (own.Estimate, own.Lower, own.PValue)));
        AssertHolm([.. effect.Comparisons.Select(own => (own.PValue, own.AdjustedPValue))]);
        AssertHolm([.. effect.Comparisons.SelectMany(own => own.Subgroups).Select(own => (own.PValue!.Value, own.AdjustedPValue!.Value))]);
        Assert.StartsWith("Outcome 'other': ", effect.Notices.Single(notice => notice.Code == "lost-outcomes").Message);
        Assert.Contains($"{effect.Comparisons.Count(own => own.AdjustedPValue < 0.05)} of the 6 comparisons", Findings.Of(effect)[0]);
    }

    [Fact]
    public void An_early_look_widens_every_comparison()
    {
        var effect = EffectEstimator.Estimate(Trial(600, seed: 4), Given.Oracle("linear"));
        var early = effect.AtEarlyLook(2000);
        Assert.All(effect.Comparisons.Zip(early.Comparisons), pair => Assert.True(pair.Second.Lower < pair.First.Lower && pair.Second.PValue > pair.First.PValue));
        AssertHolm([.. early.Comparisons.Select(own => (own.PValue, own.AdjustedPValue))]);
        Assert.StartsWith("Interim", Findings.Of(early)[0]);
    }

    [Fact]
    public void Twenty_arms_raise_few_false_alarms_and_a_short_control_is_named()
    {
        static TrialData Equal(int seed, double controlsKept)
        {
            var random = new RandomSource(seed, "twenty");
            int[] arms = [.. Enumerable.Range(0, 2000).Select(_ => random.NextInt(20)).Where(arm => arm > 0 || random.NextDouble() < controlsKept)];
            return new TrialData
            {
                Arms = arms,
                ArmNames = [.. Enumerable.Range(0, 20).Select(arm => $"arm{arm}")],
                ArmProbabilities = [.. Enumerable.Repeat<ReadOnlyMemory<double>>(Array.ConvertAll(arms, _ => 0.05), 20)],
                Outcomes = Array.ConvertAll(arms, _ => random.NextNormal()),
            };
        }

        var sound = Enumerable.Range(1, 40).Select(seed => EffectEstimator.Estimate(Equal(seed, 1))).ToArray();
        Assert.InRange(sound.Count(effect => effect.Notices.Count > 0), 0, 1);
        Assert.InRange(sound.Count(effect => effect.Comparisons.Any(own => own.AdjustedPValue < 0.05)), 0, 6);
        Assert.Contains("in arm 'arm0'", Assert.Single(EffectEstimator.Estimate(Equal(1, 0.4)).Warnings));
    }

    [Fact]
    public void Faulty_arms_are_refused_by_their_fault()
    {
        var trial = Trial(200, seed: 5) with { Covariates = null };
        void Refused(string fault, TrialData faulty) => Assert.Contains(fault, Given.Refusal(() => EffectEstimator.Estimate(faulty)));
        Refused("not both", trial with { Treated = new bool[200] });
        Refused("from 0 to 2", trial with { ArmNames = Names[..3], ArmProbabilities = [] });
        Refused("the 'd' arm has 0", trial with { ArmNames = [.. Names, "d"], ArmProbabilities = [] });
        Refused("2 to 20 arms", trial with { ArmNames = [.. Enumerable.Range(0, 21).Select(arm => $"{arm}")] });
        Refused("Two arms are named 'a'", trial with { ArmNames = ["none", "a", "a", "c"] });
        Refused("must sum to 1", trial with { ArmProbabilities = [.. Enumerable.Repeat(trial.ArmProbabilities[0], 4)] });
        Refused("One propensity", trial with { ArmProbabilities = [], Propensities = trial.ArmProbabilities[1] });
        Refused("named twice", trial with { OtherOutcomes = [CovariateColumn.Numeric("outcome", trial.Outcomes)] });
    }

    /// <summary>By its definition: the least level at which the step-down test rejects.</summary>
    private static void AssertHolm((double Own, double Adjusted)[] tests)
    {
        double Step(double p) => p * tests.Count(test => test.Own >= p);
        Assert.All(tests, test => Assert.Equal(Math.Min(1, tests.Where(other => other.Own <= test.Own).Max(other => Step(other.Own))), test.Adjusted, 1e-12));
        Assert.Contains(tests, test => test.Adjusted > test.Own && test.Adjusted < 1);
    }

    private static TrialData Trial(int n, int seed, bool hasFrame = false)
    {
        var random = new RandomSource(seed, "arms");
        double[] x = [.. Enumerable.Range(0, n).Select(_ => random.NextDouble())];
        static double[] Chances(double value) => [0.3, 0.1 + (0.3 * value), 0.4 - (0.3 * value), 0.2];
        int Draw(double value, double uniform) => Enumerable.Range(1, 3).Count(arm => uniform >= Chances(value)[..arm].Sum());
        var enrolment = Array.ConvertAll(x, value => hasFrame ? 0.3 + (0.6 * value) : 1);
        int[] arms = [.. x.Select((value, row) => random.NextDouble() < enrolment[row] ? Draw(value, random.NextDouble()) : -1)];
        return new TrialData
        {
            Arms = arms,
            ArmNames = Names,
            ArmProbabilities = [.. Enumerable.Range(0, 4).Select(arm => new ReadOnlyMemory<double>(Array.ConvertAll(x, value => Chances(value)[arm])))],
            Outcomes = x.Select((value, row) => arms[row] < 0 ? double.NaN : ((2 + arms[row]) * value) + random.NextNormal()).ToArray(),
            Covariates = Covariates.FromColumns(x),
            Enrolment = hasFrame ? enrolment : null,
            Enrolled = hasFrame ? Array.ConvertAll(arms, arm => arm >= 0) : null,
        };
    }
}
