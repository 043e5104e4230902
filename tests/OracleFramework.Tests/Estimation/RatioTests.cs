using OracleFramework.Estimation;

namespace OracleFramework.Tests.Estimation;

/// <summary>Ratios of sums, weighted means and caps, on a skewed revenue, against their textbook formulas.</summary>
public class RatioTests
{
    public static TheoryData<bool, bool> Measures => new() { { true, false }, { false, true }, { true, true } };

    [Theory]
    [MemberData(nameof(Measures))]
    public void A_plain_trial_gives_the_ratio_of_sums_with_the_delta_methods_error(bool hasPer, bool hasWeights)
    {
        var trial = Shop(hasPer, hasWeights) with { Covariates = null };
        var effect = EffectEstimator.Estimate(trial);
        var (treated, control) = (Textbook(trial, true), Textbook(trial, false));

        Assert.Equal(treated.Ratio, effect.Treated.Mean, 1e-9);
        Assert.Equal(treated.Ratio - control.Ratio, effect.Estimate, 1e-9);
        Assert.Equal(Math.Sqrt(treated.Variance + control.Variance), effect.StandardError, 1e-9);
        Assert.Equal((treated.Ratio / control.Ratio) - 1, effect.Lift!.Estimate, 1e-9);
        Assert.Equal(effect.Estimate, effect.Units.Score.ToArray().Average(), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Measures))]
    public void Subgroups_and_lost_outcomes_give_the_ratio_of_the_rows_that_count(bool hasPer, bool hasWeights)
    {
        var trial = Shop(hasPer, hasWeights) with { Covariates = null };
        var rows = Enumerable.Range(0, trial.Rows).ToArray();
        var early = EffectEstimator.Estimate(trial with { Subgroups = CovariateColumn.Text("half", rows.Select(row => row < 400 ? "early" : "late")) }).Subgroups[0];
        var alone = EffectEstimator.Estimate(trial.Take(rows[..400]));
        Assert.Equal(alone.Estimate, early.Estimate!.Value, 1e-9);
        Assert.Equal(alone.StandardError, early.StandardError!.Value, 1e-9);

        // With weights, the chance of an outcome is modelled on them, and moves the estimate a little.
        var lost = EffectEstimator.Estimate(trial with { Outcomes = Array.ConvertAll(rows, row => row < 400 ? trial.Outcomes.Span[row] : double.NaN) });
        Assert.Equal(alone.Estimate, lost.Estimate, (hasWeights ? 0.5 : 1e-9) * alone.StandardError);
        Assert.Equal(1, lost.StandardError / alone.StandardError, hasWeights ? 0.25 : 0.005);
    }

    [Theory]
    [MemberData(nameof(Measures))]
    public void Clusters_of_one_size_give_what_their_totals_do(bool hasPer, bool hasWeights)
    {
        const int Size = 4;
        var rows = Enumerable.Range(0, 800).ToArray();
        var trial = Shop(hasPer, hasWeights) with
        {
            Covariates = null,
            Treated = Array.ConvertAll(rows, row => row / Size % 3 == 0),
            Propensities = default,
            Clusters = Array.ConvertAll(rows, row => row / Size),
        };
        var clusters = rows.Chunk(Size).ToArray();
        var totals = new TrialData
        {
            Treated = Array.ConvertAll(clusters, own => trial.Treated.Span[own[0]]),
            Outcomes = Array.ConvertAll(clusters, own => own.Sum(row => Pair(trial, row).Above)),
            Per = CovariateColumn.Numeric("size", Array.ConvertAll(clusters, own => own.Sum(row => Pair(trial, row).Below))),
        };
        var (effect, treated, control) = (EffectEstimator.Estimate(trial), Textbook(totals, true), Textbook(totals, false));
        Assert.Equal(treated.Ratio - control.Ratio, effect.Estimate, 1e-9);
        Assert.Equal(Math.Sqrt(treated.Variance + control.Variance), effect.StandardError, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Measures))]
    public void Blocks_with_unequal_shares_give_the_stratified_ratio(bool hasPer, bool hasWeights)
    {
        var rows = Enumerable.Range(0, 800).ToArray();
        var trial = Shop(hasPer, hasWeights) with
        {
            Covariates = null,
            Treated = Array.ConvertAll(rows, row => row % 8 < (row < 400 ? 2 : 5)),
            Propensities = default,
            Blocks = Array.ConvertAll(rows, row => row / 8),
        };
        (double Ratio, double Variance) Stratified(bool arm)
        {
            var cells = rows.Chunk(8).Select(block => block.Where(row => trial.Treated.Span[row] == arm).Select(row => Pair(trial, row)).ToArray()).ToArray();
            var below = cells.Average(cell => cell.Average(pair => pair.Below));
            var ratio = cells.Average(cell => cell.Average(pair => pair.Above)) / below;
            return (ratio, cells.Sum(cell => Given.Variance(cell.Select(pair => pair.Above - (ratio * pair.Below))) / cell.Length) / Math.Pow(cells.Length * below, 2));
        }

        var (effect, treated, control) = (EffectEstimator.Estimate(trial), Stratified(true), Stratified(false));
        Assert.Equal(treated.Ratio - control.Ratio, effect.Estimate, 1e-9);
        Assert.Equal(Math.Sqrt(treated.Variance + control.Variance), effect.StandardError, 1e-9);
    }

    /// <summary>The oracle predicts x1 for every outcome, so the scores can be written out.</summary>
    [Theory]
    [MemberData(nameof(Measures))]
    public void With_covariates_it_is_the_ratio_of_the_weighted_scores(bool hasPer, bool hasWeights)
    {
        var trial = Shop(hasPer, hasWeights);
        var rows = Enumerable.Range(0, trial.Rows).ToArray();
        (double Ratio, double[] Influences) Arm(bool arm)
        {
            double Score(ReadOnlyMemory<double> values, int row, double slope) =>
                slope * trial.Covariates!["x1"].Numbers.Span[row] is var mean && trial.Treated.Span[row] == arm ? mean + ((values.Span[row] - mean) / 0.5) : mean;

            // The oracle predicts x1 for the denominator and for the remainder, Y − θ·D, and so (1 + θ)·x1 for Y.
            var slopeOfOutcome = hasPer ? 1 + Textbook(trial, arm).Ratio : 1;
            double Weight(int row) => hasWeights ? trial.Weights.Span[row] : 1;
            var above = Array.ConvertAll(rows, row => Weight(row) * Score(trial.Outcomes, row, slopeOfOutcome));
            var below = Array.ConvertAll(rows, row => Weight(row) * (hasPer ? Score(trial.Per!.Numbers, row, 1) : 1));
            var (ratio, mean) = (above.Sum() / below.Sum(), below.Average());
            return (ratio, Array.ConvertAll(rows, row => (above[row] - (ratio * below[row])) / mean));
        }

        var effect = EffectEstimator.Estimate(trial, new FunctionOracle(_ => (x => x, _ => 1)));
        var (treated, control) = (Arm(true), Arm(false));
        Assert.Equal(treated.Ratio - control.Ratio, effect.Estimate, 1e-9);
        Assert.Equal(Math.Sqrt(Given.Variance(treated.Influences.Zip(control.Influences, (one, zero) => one - zero)) / trial.Rows), effect.StandardError, 1e-9);
        Assert.Equal(Textbook(trial, true).Ratio - Textbook(trial, false).Ratio, effect.Unadjusted!.Estimate, 1e-9);
    }

    [Fact]
    public void Covariates_that_predict_only_the_denominator_cost_a_steady_ratio_little()
    {
        var random = new RandomSource(1, "steady ratio");
        double[] x = [.. Enumerable.Range(0, 600).Select(_ => random.NextDouble())];
        var visits = Array.ConvertAll(x, value => Math.Exp((2 * value) + random.NextNormal()));
        var trial = new TrialData
        {
            Treated = Array.ConvertAll(x, _ => random.NextDouble() < 0.5),
            Outcomes = Array.ConvertAll(visits, own => (50 * own) + (own * random.NextNormal())),
            Per = CovariateColumn.Numeric("visits", visits),
            Covariates = Covariates.FromColumns(x),
        };
        var effect = EffectEstimator.Estimate(trial, Given.Oracle("strata"));
        Assert.InRange(effect.StandardError / effect.Unadjusted!.StandardError, 0.9, 1.1);
    }

    [Fact]
    public void Equal_weights_and_denominators_of_one_change_nothing_and_nor_does_the_weights_scale()
    {
        var trial = Shop(hasPer: false, hasWeights: true);
        static void AssertSame(TrialData expected, TrialData actual)
        {
            var (first, second) = (EffectEstimator.Estimate(expected with { Covariates = null }), EffectEstimator.Estimate(actual with { Covariates = null }));
            Assert.Equal(first.Lower, second.Lower, 1e-8);
            Assert.Equal(first.Upper, second.Upper, 1e-8);
        }

        var (plain, ones) = (trial with { Weights = default }, Enumerable.Repeat(1.0, trial.Rows).ToArray());
        AssertSame(plain, plain with { Weights = ones });
        AssertSame(plain, plain with { Per = CovariateColumn.Numeric("one", ones) });
        AssertSame(trial, trial with { Weights = Array.ConvertAll(trial.Weights.ToArray(), weight => 1e140 * weight) });
    }

    [Fact]
    public void A_weighted_rate_without_events_still_has_an_interval()
    {
        var trial = Shop(hasPer: false, hasWeights: true) with { Covariates = null, Outcomes = new double[800] };
        var (weighted, plain) = (EffectEstimator.Estimate(trial), EffectEstimator.Estimate(trial with { Weights = default }));
        Assert.InRange(weighted.Upper, 1.2 * plain.Upper, 3 * plain.Upper);
    }

    [Fact]
    public void A_cap_is_the_pooled_quantile_and_the_effect_is_the_capped_outcomes()
    {
        var trial = Shop(hasPer: true, hasWeights: false);
        double[] sorted = [.. trial.Outcomes.ToArray().Order()];
        var cap = sorted[759] + (0.05 * (sorted[760] - sorted[759]));
        var effect = EffectEstimator.Estimate(trial, Given.Oracle("linear"), new EstimationOptions { Cap = 0.95 });
        var byHand = EffectEstimator.Estimate(trial with { Outcomes = Array.ConvertAll(trial.Outcomes.ToArray(), y => Math.Min(y, cap)) }, Given.Oracle("linear"));

        Assert.Equal(cap, effect.Cap!.Value, 1e-9);
        Assert.Equal(byHand.Estimate, effect.Estimate, 1e-8);
        Assert.Equal(byHand.Unadjusted!.Lower, effect.Unadjusted!.Lower, 1e-8);
        Assert.Equal(40, effect.Notices.Single(notice => notice.Code == "capped-outcome").Facts["units"]);
        Assert.Contains("(capped at", Findings.Of(effect, "revenue")[0]);
    }

    [Fact]
    public void What_cannot_be_estimated_is_refused_and_what_is_shaky_is_warned_of()
    {
        var trial = Shop(hasPer: false, hasWeights: false) with { Covariates = null };
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, trial.Rows).Select(value)];
        TrialData Per(Func<int, double> value) => trial with { Per = CovariateColumn.Numeric("visits", Column(value)) };
        void Refused(string fault, TrialData faulty, double? cap = null) =>
            Assert.Contains(fault, Given.Refusal(() => EffectEstimator.Estimate(faulty, options: new EstimationOptions { Cap = cap })));
        var (treated, firstControl) = (trial.Treated.ToArray(), trial.Treated.Span.IndexOf(false));

        Refused("'visits' sums to 0 in the control arm", Per(row => treated[row] ? 1 : 0));
        Refused("cannot also be a covariate", Per(_ => 1) with { Covariates = new Covariates([CovariateColumn.Numeric("Visits", trial.Outcomes)]) });
        Refused("0 in all but one unit", Per(row => treated[row] || row == firstControl ? 1 : 0));
        Refused("weight sums to 0", trial with { Weights = Column(_ => 0) });
        Refused("weight is -1 in row 4", trial with { Weights = Column(row => row == 3 ? -1 : 1) });
        Refused("weight is missing in row 4", trial with { Weights = Column(row => row == 3 ? double.NaN : 1) });
        Refused("such as 0.99", trial, cap: 99);
        Refused("every outcome the same", trial with { Outcomes = Column(row => row < 9 ? row : 0) }, cap: 0.9);
        Assert.Contains("lost-denominators", EffectEstimator.Estimate(Per(row => row == 3 ? double.NaN : 1)).Codes());
        Assert.Contains("unsteady-denominator", EffectEstimator.Estimate(Per(row => Math.Sin(row))).Codes());
        Assert.Contains("few-units", EffectEstimator.Estimate(trial with { Weights = Column(row => row < 8 ? 1000 : 1) }).Codes());
        Assert.Contains("cap-unused", EffectEstimator.Estimate(trial with { Outcomes = Column(row => row % 2) }, options: new EstimationOptions { Cap = 0.4 }).Codes());
    }

    private static (double Above, double Below) Pair(TrialData trial, int row)
    {
        var weight = trial.Weights.IsEmpty ? 1 : trial.Weights.Span[row];
        return (weight * trial.Outcomes.Span[row], weight * (trial.Per?.Numbers.Span[row] ?? 1));
    }

    /// <summary>Σ above / Σ below over one arm, which with weights alone is Hájek's mean, and its variance by the delta method.</summary>
    private static (double Ratio, double Variance) Textbook(TrialData trial, bool arm)
    {
        var pairs = Enumerable.Range(0, trial.Rows).Where(row => trial.Treated.Span[row] == arm).Select(row => Pair(trial, row)).ToArray();
        var (above, below) = (pairs.Average(pair => pair.Above), pairs.Average(pair => pair.Below));
        var covariance = pairs.Sum(pair => (pair.Above - above) * (pair.Below - below)) / (pairs.Length - 1);
        var relative =
            (Given.Variance(pairs.Select(pair => pair.Above)) / (above * above))
            - (2 * covariance / (above * below))
            + (Given.Variance(pairs.Select(pair => pair.Below)) / (below * below));
        return (above / below, Math.Pow(above / below, 2) * relative / pairs.Length);
    }

    private static TrialData Shop(bool hasPer, bool hasWeights)
    {
        var random = new RandomSource(1, "shop");
        double[] x = [.. Enumerable.Range(0, 800).Select(_ => random.NextDouble())];
        var treated = Array.ConvertAll(x, _ => random.NextDouble() < 0.5);
        var visits = Array.ConvertAll(x, value => Math.Floor(Math.Exp((2 * value) + (0.7 * random.NextNormal()))));
        return new TrialData
        {
            Treated = treated,
            Propensities = Array.ConvertAll(x, _ => 0.5),
            Outcomes = visits.Select((count, row) => count * Math.Exp((treated[row] ? x[row] : 0) + random.NextNormal())).ToArray(),
            Covariates = Covariates.FromColumns(x),
            Per = hasPer ? CovariateColumn.Numeric("visits", visits) : null,
            Weights = hasWeights ? Array.ConvertAll(x, value => value < 0.02 ? 0 : Math.Exp(value + (0.6 * random.NextNormal()))) : null,
        };
    }
}
