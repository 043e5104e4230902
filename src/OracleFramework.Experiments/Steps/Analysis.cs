using OracleFramework.Estimation;
using OracleFramework.Experiments.State;
using OracleFramework.Oracles;

namespace OracleFramework.Experiments.Steps;

/// <summary>Estimates the effect, and decides which interval is valid.</summary>
internal static class Analysis
{
    public static ExperimentEstimate Estimate(Snapshot snapshot, bool final, double level, OracleRegistry registry, RunContext? context)
    {
        var trial = snapshot.Trial();
        var status = Monitoring.Status(snapshot, trial);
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
        var effect = EffectEstimator.Estimate(design.ForEstimation(trial, analysis), oracle, design.Estimation with { Level = level }, analysis);
        var interim = !final && !status.Complete;
        effect = interim ? effect.AtEarlyLook(status.N) : effect;

        // The status runs the same checks of the randomization, with advice that fits a live experiment. Pending outcomes are not blanks in a file.
        var own = effect.Notices.Where(notice => !IsAmong(status.Notices, notice) && !(interim && notice.Code == "blanks-may-be-zero"));
        return new ExperimentEstimate(effect, status) { Notices = [.. Caveats(status, interim), .. Scope(effect, status), .. own, .. status.Notices] };
    }

    private static bool IsAmong(IEnumerable<Notice> notices, Notice notice) => notices.Any(other => other.Code == notice.Code);

    /// <summary>The secret shuffle makes any set of whole batches a simple random sample of the frame.</summary>
    private static IEnumerable<Notice> Scope(EffectEstimate effect, ExperimentStatus status)
    {
        if (effect.Candidates is { } used && status.Candidates is { } all && used < all)
        {
            var message = $"The batches in this estimate hold {used} of the frame's {all} candidates. They are a random sample of it, so the effect is for the whole frame.";
            yield return new Notice("part-of-frame", message).With("used", used).With("candidates", all);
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
