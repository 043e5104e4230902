using OracleFramework.Designs;
using OracleFramework.Oracles;

namespace OracleFramework.Estimation;

/// <summary>Estimates the average treatment effect of a randomized trial.</summary>
public static class EffectEstimator
{
    /// <summary>
    /// With covariates, the mean of cross-fitted AIPW scores; with known probabilities and every outcome in, that is unbiased whatever the oracle.
    /// Without them, the difference in means, weighted over blocks and batches if there are any; no oracle is needed.
    /// With several arms or outcomes, read <see cref="EffectEstimate.Comparisons"/>.
    /// </summary>
    public static EffectEstimate Estimate(TrialData trial, IOracle? oracle = null, EstimationOptions? options = null, RunContext? context = null)
    {
        (options ??= new EstimationOptions()).Validate();
        (context ??= new RunContext()).Cancellation.ThrowIfCancellationRequested();
        var outcomes = trial.ToTrials();
        OutcomeAnalysis Analyse(int index, RunContext own)
        {
            var (outcome, given) = outcomes[index];
            return SeparateComparisons.AreNeeded(given)
                ? SeparateComparisons.Of(outcome, given, oracle, options, own)
                : OutcomeAnalysis.Of(outcome, given, oracle, options, own);
        }

        var all = new AnalysisParts("Outcome", "outcome").Analyse(Array.ConvertAll(outcomes, own => own.Outcome), Analyse, context);
        var first = outcomes[0].Trial;
        var favoured = first is { HasFrame: true, HasCovariates: true } ? Targeting.Of(first) : null;
        return ComparisonFamily.Of(all.Effects) with { Favoured = favoured, Notices = all.Notices };
    }
}
