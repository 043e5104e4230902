using OracleFramework.Designs;
using OracleFramework.Experiments.State;
using OracleFramework.Oracles;

namespace OracleFramework.Experiments.Steps;

/// <summary>Opens a batch: learns its policy from the outcomes that are in, and freezes it.</summary>
internal static class Learning
{
    /// <summary>Fits always use the default analysis seed: they can then be reproduced, and reveal nothing of the secret.</summary>
    public static RunContext ForAnalysis(RunContext? context) => (context ?? new RunContext()) with { Seed = RunContext.DefaultSeed };

    /// <summary>Why there is nothing to do, or null if the next batch can be opened. A batch that is partly filled is refused.</summary>
    public static string? NothingToDo(Ledger ledger)
    {
        var (batch, sizes) = (ledger.Batch, ledger.Design.BatchSizes);
        if (ledger.Frame is not null && ledger.PlacesLeft > 0 && batch == 1)
        {
            throw new InputException("Batch 1 has not been enrolled yet. Nothing was changed. Enrol it before advancing.");
        }

        return ledger.PlacesLeft == 0
            ? batch < sizes.Count
                ? null
                : $"The last batch is {(ledger.Frame is null ? "full" : "enrolled")}, so there is none to advance to. Nothing was changed."
            : ledger.PlacesLeft == sizes[batch - 1] && batch > 1
                ? AlreadyOpen(batch)
                : throw new InputException(
                    $"Batch {batch} is open and has {ledger.PlacesLeft} of its {sizes[batch - 1]} place(s) left. Nothing was changed. "
                        + (batch < sizes.Count ? "Fill it before advancing." : "It is the last batch, so fill it and then estimate.")
                );
    }

    /// <summary>Appends the policy, unless another process opened the batch during the fit. Outcomes recorded during the fit count as late.</summary>
    public static AdvanceResult Open(Ledger ledger, int batch, FrozenPolicy policy)
    {
        if (ledger.Batch >= batch)
        {
            return Unchanged(ledger, AlreadyOpen(batch));
        }

        ledger.AppendPolicies([policy]);
        return Describe(batch, ledger.Design.BatchSizes[batch - 1], policy) with
        {
            Advanced = true,
            Notices = Notices(ledger, batch, policy),
        };
    }

    public static AdvanceResult Unchanged(Ledger ledger, string reason) =>
        Describe(ledger.Batch, ledger.PlacesLeft, ledger.Policies[^1]) with
        {
            Notices = [new Notice("not-advanced", reason).With("batch", ledger.Batch)],
        };

    public static FrozenPolicy Freeze(Snapshot snapshot, int batch, string? oracle, OracleRegistry registry, RunContext? context)
    {
        var design = snapshot.Informed(registry);
        var source = design.LearnsFrom(batch);
        var history = Padded(snapshot.Trial(), source.End.Value);
        var known = history.Outcomes.Span[source].Length - history.Outcomes.Span[source].Count(double.NaN);
        var learner = (oracle ?? snapshot.Settings.Oracle) is { } spec ? registry.Create(spec) : null;
        var policy = design.Learn(batch, history, learner, ForAnalysis(context));
        List<string> notes = [.. NotesOf(policy, snapshot.Settings)];
        notes.AddRange(oracle is not null && design.HasCovariates ? [$"Learned with {learner!.Name} in place of {snapshot.Settings.Oracle}."] : []);
        return FrozenPolicy.Of(policy, known, notes, registry);
    }

    public static IReadOnlyList<string> NotesOf(BatchPolicy policy, ExperimentSettings settings)
    {
        if (settings.Covariates.Count > 0)
        {
            return policy.Notes;
        }

        var counts = Array.ConvertAll(policy.ArmProbabilities(1, Covariates.None(1)), own => (int)Math.Round(own[0] * policy.Size));
        return counts is [_, var treated]
            ? [$"Treats {treated} of its {policy.Size} units."]
            : [$"Of its {policy.Size} units, gives {string.Join(", ", counts.Zip(settings.Arms, (count, arm) => $"{count} to {UserText.Show(arm)}"))}."];
    }

    public static Notice[] Notices(Ledger ledger, int batch, FrozenPolicy policy)
    {
        var source = ledger.Design.LearnsFrom(batch);
        var (used, units) = (policy.OutcomesUsed, ledger.Draws?[source].Enrolled ?? (source.End.Value - source.Start.Value));
        var message =
            $"Batch {batch} was opened with {used} of the {units} outcome(s) that it learns from. Late outcomes count in the estimate, but do not change its policy.";
        return used < units ? [new Notice("outcomes-pending", message).With("batch", batch).With("used", used).With("units", units)] : [];
    }

    private static string AlreadyOpen(int batch) => $"Batch {batch} is already open. Nothing was changed, and no batch was skipped.";

    private static AdvanceResult Describe(int batch, int placesLeft, FrozenPolicy policy) =>
        new()
        {
            Batch = batch,
            PlacesLeft = placesLeft,
            OutcomesUsed = policy.OutcomesUsed,
            Notes = policy.Notes,
        };

    /// <summary>Stands in for the units that a request spanning batches has yet to assign. They have no outcomes, so nothing is learned from them.</summary>
    private static TrialData Padded(TrialData trial, int rows)
    {
        var absent = rows - trial.Rows;
        T[] Pad<T>(ReadOnlyMemory<T> values, T filler) => [.. values.Span, .. Enumerable.Repeat(filler, absent)];
        return absent <= 0
            ? trial
            : new TrialData
            {
                Outcomes = Pad(trial.Outcomes, double.NaN),
                Covariates = trial.Covariates is null
                    ? null
                    : new Covariates(
                        trial.Covariates.Columns.Select(column =>
                            column.IsText
                                ? CovariateColumn.Text(column.Name, Pad(column.Codes, -1), column.Levels).Exact()
                                : CovariateColumn.Numeric(column.Name, Pad(column.Numbers, double.NaN))
                        )
                    ),
            }.WithArms(
                trial.ArmNames,
                Pad<int>(Enumerable.Range(0, trial.Rows).Select(trial.ArmAt).ToArray(), ArmForms.Control),
                arm => Pad(trial.ProbabilitiesOf(arm), 1.0 / trial.ArmNames.Count)
            );
    }
}
