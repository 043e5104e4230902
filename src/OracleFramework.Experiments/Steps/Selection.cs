using OracleFramework.Experiments.State;
using OracleFramework.Oracles;

namespace OracleFramework.Experiments.Steps;

/// <summary>Chooses whom to enrol of a frame's open batch. The seed and the frozen policy decide it, so the draw needs no lock.</summary>
internal sealed class Selection
{
    private readonly int _batch;
    private readonly long _seed;
    private readonly Range _places;
    private readonly FrozenPolicy _policy;
    private readonly StoredFrame _frame;

    public Selection(Ledger ledger)
    {
        _frame = ledger.Frame ?? throw new InputException("This experiment has no frame to enrol from. Assign its units as they arrive.");
        (_batch, _seed, _places, _policy) = (ledger.Batch, ledger.Seed, ledger.Design.PlacesOf(ledger.Batch), ledger.Policies[^1]);
    }

    /// <summary>Refuses a step that takes units as they arrive.</summary>
    public static void RequireNoFrame(ExperimentSettings settings, string step)
    {
        if (settings.Design.FrameSize is not null)
        {
            throw new InputException($"This experiment chooses its units from a frame, so it cannot {step}. Enrol the open batch instead.");
        }
    }

    public bool IsStored(Ledger ledger) => ledger.Filled >= _places.End.Value;

    public Draws Draw(OracleRegistry registry, RunContext context)
    {
        var policy = _policy.Restore(registry);
        var drawn = policy.Enrol(_seed, _frame.Covariates.Slice(policy.Start, policy.Size), context);
        context.Cancellation.ThrowIfCancellationRequested();
        return Draws.Of(drawn, policy);
    }

    /// <summary>Returns false, having written nothing, if another call enrolled the batch during the draw.</summary>
    public bool TryAppend(Ledger ledger, Draws draws)
    {
        if (IsStored(ledger))
        {
            return false;
        }

        var ids = _frame.Ids[_places];
        var units = Array.ConvertAll(draws.EnrolledRows(), row =>
            ArmForms.Answer(ids.Span[row], draws.Arms.Span[row], draws.Shares, row, _batch, draws.Groups.Span[row])
        );
        ledger.AppendDraws(draws, units);
        return true;
    }

    public EnrolResult Result(Ledger ledger, bool isNew)
    {
        var draws = ledger.Draws!;
        var (before, own) = (draws[.._places.Start].Enrolled, draws[_places]);
        var upToNow = ledger.Units[..(before + own.Enrolled)];
        return new EnrolResult
        {
            Assignments = upToNow[before..].ToArray(),
            New = isNew ? own.Enrolled : 0,
            Batch = _batch,
            Candidates = own.Count,
            Cost = Accounts.CostOf(ledger.Design, upToNow.Span[before..]),
            BudgetLeft = Accounts.Left(ledger.Design.Budget!.Value, Accounts.CostOf(ledger.Design, upToNow.Span)),
        };
    }
}
