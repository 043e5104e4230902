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
        if (final && status.Assigned < status.N)
        {
            throw new InputException(
                $"A final estimate needs all {status.N} units assigned, and {status.Assigned} are. "
                    + "If the experiment stops early, leave --final out and report the interim interval, which is valid whatever the reason for stopping."
            );
        }

        if (status.Outcomes == 0)
        {
            throw new InputException(
                $"Not estimable: {(status.Assigned == 0 ? "no unit is assigned yet" : "no outcome is recorded yet")}. Each arm needs at least two outcomes."
            );
        }

        var oracle = snapshot.Settings.Oracle is { } spec ? registry.Create(spec) : null;
        var effect = EffectEstimator.Estimate(trial, oracle, snapshot.Design.Estimation with { Level = level }, Learning.ForAnalysis(context));
        var interim = !final && !status.Complete;
        if (interim && effect is { Treated.Sd: 0, Control.Sd: 0 })
        {
            throw new InputException(
                "Not estimable: the outcomes so far do not vary within either arm, so they say nothing of the noise. Record more outcomes."
            );
        }

        return new ExperimentEstimate(effect, interim ? new AlwaysValidInterval(effect, status.N) : null, status)
        {
            Warnings = [.. Caveats(status, interim), .. effect.Warnings, .. status.Warnings],
        };
    }

    private static IEnumerable<string> Caveats(ExperimentStatus status, bool interim)
    {
        if (interim)
        {
            yield return $"Interim: {status.Outcomes} of {status.N} outcomes are in. The interval and p-value are always-valid: wider than the final ones, and sound however often you look.";
        }
        else if (!status.Complete)
        {
            yield return $"Final without the outcomes of {status.PendingTreated} treated and {status.PendingControl} control unit(s). "
                + "This assumes that they will never come, and that the decision to stop waiting did not depend on the results.";
        }

        if (status.Corrections.Count > 0)
        {
            yield return $"{status.Corrections.Count} correction(s) were made to outcomes, and the latest values are used. The status lists them.";
        }
    }
}
