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
        var analyses = new List<OutcomeAnalysis>();
        foreach (var (outcome, given) in outcomes)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var own = context with { Progress = context.Progress is { } whole ? new PartOfProgress(whole, analyses.Count, outcomes.Length) : null };
            try
            {
                analyses.Add(OutcomeAnalysis.Of(outcome, given, oracle, options, own));
            }
            catch (InputException error) when (outcomes.Length > 1)
            {
                throw new InputException(About(outcome, error.Message), error) { Settings = error.Settings };
            }
        }

        var first = outcomes[0].Trial;
        return ComparisonFamily.Of([.. analyses.SelectMany(analysis => analysis.Effects)]) with
        {
            Favoured = first.HasFrame ? Targeting.Of(first) : null,
            Notices = [.. NoticesOf(analyses)],
        };
    }

    /// <summary>A notice that every outcome has stands once. Any other names its outcome.</summary>
    private static IEnumerable<Notice> NoticesOf(List<OutcomeAnalysis> analyses)
    {
        bool IsShared(Notice notice) => analyses.All(analysis => analysis.Notices.Any(own => own.Message == notice.Message));
        return analyses[0]
            .Notices.Where(IsShared)
            .Concat(
                from analysis in analyses
                from notice in analysis.Notices
                where !IsShared(notice)
                select notice.With("outcome", analysis.Outcome) with { Message = About(analysis.Outcome, notice.Message) }
            );
    }

    private static string About(string outcome, string message) => $"Outcome '{Wording.Words.Name(outcome)}': {message}";

    private sealed class PartOfProgress(IProgress<double> whole, int part, int parts) : IProgress<double>
    {
        public void Report(double value) => whole.Report((part + value) / parts);
    }
}
