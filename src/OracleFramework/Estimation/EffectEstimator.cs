using OracleFramework.Oracles;
using OracleFramework.Oracles.Baselines;

namespace OracleFramework.Estimation;

/// <summary>Estimates the average treatment effect of a randomized trial.</summary>
public static class EffectEstimator
{
    private const int MostGroups = 100;

    /// <summary>
    /// With covariates, the mean of cross-fitted AIPW scores, which is unbiased whatever the oracle.
    /// Without them, the difference in means, weighted over batches if there are any; no oracle is needed.
    /// </summary>
    public static EffectEstimate Estimate(TrialData trial, IOracle? oracle = null, EstimationOptions? options = null, RunContext? context = null)
    {
        (options ??= new EstimationOptions()).Validate();
        (context ??= new RunContext()).Cancellation.ThrowIfCancellationRequested();
        trial.Validate();
        var warnings = new List<string>(RandomizationChecks.OfCount(trial));
        var used = TrialPreparation.RowsWithOutcome(trial, warnings);
        var data = used.Length == trial.Rows ? trial : ResponseRates.Allow(trial, warnings).Take(used);
        TrialPreparation.RequireTwoInEachArm(data);

        var models = new Dictionary<bool, string>();
        Scores scores;
        string method;
        if (!data.HasCovariates && TrialPreparation.SuitsBatchMeans(data))
        {
            warnings.AddRange(data.Propensities.IsEmpty ? [TrialPreparation.AssumedPropensity(data)] : []);
            var usable = BatchScoring.UsableRows(data, warnings);
            (used, scores) = (used.Gather(usable), BatchScoring.Score(data.Take(usable)));
            method = scores.Batches!.Value.Moments.Length > 1 ? "batch-weighted difference in means" : "difference in means";
            context.Progress?.Report(1);
        }
        else
        {
            oracle = data.HasCovariates ? oracle ?? throw new InputException("A trial with covariates needs an oracle.") : BaselineOracles.Constant;

            // The design without covariates has a single group, which splits nothing.
            data =
                data.HasCovariates || data.Groups.IsEmpty || data.Groups.Span.ContainsAnyExcept(data.Groups.Span[0])
                    ? data
                    : data with
                    {
                        Groups = default,
                    };
            CheckSplits(data, options, warnings);
            var notes = new List<string>();
            scores = CrossFitting.Score(
                TrialPreparation.WithPropensities(data, warnings),
                oracle,
                options,
                context,
                (treated, description, fitNotes) =>
                {
                    models.TryAdd(treated, description);
                    notes.AddRange(fitNotes);
                }
            );
            warnings.AddRange(data.HasCovariates ? notes.Distinct() : []);
            method = $"AIPW with {oracle.Name}, cross-fitted over {scores.Folds.Distinct().Count()} {(data.Groups.IsEmpty ? "folds" : "groups")}";
        }

        warnings.AddRange([.. RandomizationChecks.OfBalance(scores.Data), .. TrustChecks.Of(scores)]);
        var summary = new EffectSummary(scores, options.Level);
        return new EffectEstimate(summary.Effect)
        {
            N = used.Length,
            Method = method + (data.Clusters.IsEmpty ? "" : ", with errors by cluster"),
            Treated = summary.Arm(true) with { Missing = TrialPreparation.Missing(trial, true), Model = models.GetValueOrDefault(true) },
            Control = summary.Arm(false) with { Missing = TrialPreparation.Missing(trial, false), Model = models.GetValueOrDefault(false) },
            Lift = summary.Lift(),
            UnadjustedStandardError = summary.UnadjustedStandardError(),
            BalancedStandardError = summary.BalancedStandardError(),
            Subgroups = summary.Subgroups(propensityIsKnown: !data.Propensities.IsEmpty),
            Warnings = warnings,
            Units = new UnitScores(scores, used, trial.Rows),
        };
    }

    private static void CheckSplits(TrialData data, EstimationOptions options, List<string> warnings)
    {
        if (options.LastBatchOnly && data.Batches.IsEmpty)
        {
            throw new InputException("Fitting on the last batch alone, as the paper preset does, needs the batch column.");
        }

        if (data.Groups.IsEmpty)
        {
            if (!data.Batches.IsEmpty && !data.Propensities.IsEmpty && data.Propensities.Span.ContainsAnyExcept(data.Propensities.Span[0]))
            {
                warnings.Add(
                    "No group column was given. If earlier outcomes set later probabilities, random folds are not exactly unbiased; give the design's groups."
                );
            }

            return;
        }

        if (Partition.ByLabel(data.Groups.Span).Length is var groups and (< 2 or > MostGroups))
        {
            throw new InputException(
                $"Not estimable: the units with an outcome are in {groups} group(s), and cross-fitting needs 2 to {MostGroups}. Groups are the design's independent halves, not arms or clusters."
            );
        }

        if (Partition.ByLabel(data.Clusters.Span).Any(rows => rows.Any(row => data.Groups.Span[row] != data.Groups.Span[rows[0]])))
        {
            throw new InputException(
                "A cluster spans two groups, so the groups are not independent. Leave the group column out to get folds by cluster."
            );
        }

        warnings.AddRange(options.Repeats > 1 || options.Folds is not null ? ["The groups fix the split, so folds and repeats have no effect."] : []);
    }
}
