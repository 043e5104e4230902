using OracleFramework.Estimation;
using OracleFramework.Experiments.State;
using OracleFramework.Oracles;

namespace OracleFramework.Experiments.Steps;

/// <summary>Estimates the effect, and decides which interval is valid.</summary>
internal static class Analysis
{
    public static ExperimentEstimate Estimate(Snapshot snapshot, bool final, double level, OracleRegistry registry, RunContext? context)
    {
        var monitoring = new Monitoring(snapshot);
        var status = monitoring.Status();
        if (final && !status.AllAssigned)
        {
            var needs = status.Candidates is null
                ? $"all {status.N} units assigned, and {status.Assigned} are"
                : $"all {status.Batches.Count} batches enrolled, and {status.Batches.Count(batch => batch.Assigned > 0)} are";
            throw new InputException(
                $"A final estimate needs {needs}. "
                    + "If the experiment stops early, do not ask for a final estimate: report the interim interval, which is valid whatever the reason for stopping."
            )
            {
                Settings = ["Final"],
            };
        }

        if (status.Outcomes == 0)
        {
            throw new InputException(
                $"Not estimable: {(status.Assigned == 0 ? "no unit is assigned yet" : "no outcome is recorded yet")}. Each arm needs at least two outcomes."
            );
        }

        var oracle = snapshot.Settings.Oracle is { } spec ? registry.Create(spec) : null;
        var (design, analysis) = (snapshot.Informed(registry), Learning.ForAnalysis(context));
        var options = design.Estimation with { Level = level, DesignCheck = monitoring.Check };
        var effect = EffectEstimator.Estimate(design.ForEstimation(monitoring.Places, analysis), oracle, options, analysis);
        var interim = !final && !status.Complete;
        effect = interim ? effect.AtEarlyLook(status.N) : effect;
        Notice[] notices = [.. Caveats(status, interim), .. Scope(effect, status), .. OfCosts(design.Options.Costs, status), .. effect.Notices];
        return new ExperimentEstimate(effect, status) { Notices = notices };
    }

    /// <summary>The secret shuffle makes any set of whole batches a simple random sample of the frame.</summary>
    private static IEnumerable<Notice> Scope(EffectEstimate effect, ExperimentStatus status)
    {
        if (effect.Candidates is { } used && status.Candidates is { } all && used < all)
        {
            var message = $"The batches in this estimate hold {used} of the frame's {all} candidates. They are a random sample of it, so the effect is for the whole frame.";
            yield return new Notice("part-of-frame", message).With("used", used).With("candidates", all);
        }
    }

    /// <summary>A design that buys more of the cheap arm looks worse than it is when units are merely counted.</summary>
    private static IEnumerable<Notice> OfCosts(IReadOnlyList<double>? costs, ExperimentStatus status)
    {
        if (costs?.Distinct().Count() > 1 && status.Spent is { } spent)
        {
            var even = status.Assigned * costs.Average();
            var message = FormattableString.Invariant(
                $"The allocation's saving is against as many units, not as much money. These cost {spent:0.######}, and at equal shares they would have cost {even:0.##}."
            );
            yield return new Notice("saving-ignores-costs", message).With("spent", spent).With("atEqualShares", even);
        }
    }

    private static IEnumerable<Notice> Caveats(ExperimentStatus status, bool interim)
    {
        if (interim)
        {
            var planned = status.AllAssigned ? status.Assigned : status.N;
            var about = status.Candidates is null || status.AllAssigned ? "" : "about ";
            var message =
                $"Interim: {status.Outcomes} of {about}{planned} outcomes are in. The interval and p-value are always-valid: wider than the final ones, and sound however often you look.";
            yield return new Notice("interim", message).With("outcomes", status.Outcomes).With("planned", planned);
        }
        else if (!status.Complete)
        {
            var message =
                $"Final without the outcomes of {status.PendingTreated} treated and {status.PendingControl} control unit(s). "
                + "This assumes that they will never come, and that the decision to stop waiting did not depend on the results.";
            yield return new Notice("closed-early", message).With("treated", status.PendingTreated).With("control", status.PendingControl);
        }

        if (status.Corrections.Count is > 0 and var count)
        {
            var message = $"{count} correction(s) were made to outcomes, and the latest values are used. The status lists them.";
            yield return new Notice("corrected-outcomes", message).With("corrections", count);
        }
    }
}
