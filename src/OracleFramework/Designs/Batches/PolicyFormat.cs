using OracleFramework.Oracles;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Designs;

/// <summary>How a <see cref="BatchPolicy"/> is stored. Each is written in the oldest kind that can hold it.</summary>
internal static class PolicyFormat
{
    // The kind records the split, so that a release which knows only strict turns refuses the other. A policy without groups has the first.
    private const string StrictTurnsKind = "batch-policy";
    private const string RandomPairsKind = "batch-policy-2";

    // With costs, a frame, history or more than two arms.
    private const string GeneralKind = "batch-policy-3";

    public static BatchPolicy Read(ModelState state, OracleRegistry registry) =>
        ModelState.Restore(state, state.Kind is RandomPairsKind or GeneralKind ? state.Kind : StrictTurnsKind, () =>
        {
            var (batch, start, size) = (state.Integers("batch")[0], state.Integers("start")[0], state.Integers("size")[0]);
            var places = start..(start + size);
            var isGeneral = state.Kind == GeneralKind;
            var history = isGeneral && state.Children("history") is [var saved] ? FittedHistory.FromState(saved, registry) : null;
            if (state.Integers("treatedCount") is [_, ..] treated)
            {
                return BatchPolicy.WithCounts(batch, places, new ExactCounts([size - treated.Sum(), .. treated.Reverse()]), history);
            }

            var groups = Array.ConvertAll(state.Children("groups"), IAllocation (group) =>
                group.Kind == CostedAllocation.Kind ? CostedAllocation.FromState(group, history, registry) : LearnedAllocation.FromState(group, registry)
            );
            var split = new GroupSplit(StrictTurns: isGeneral ? state.Integers("strictTurns")[0] != 0 : state.Kind == StrictTurnsKind);
            var hasFrame = groups[0] is CostedAllocation { Budget: not null };
            return new BatchPolicy(batch, places, groups, hasFrame ? new DependentRounding(split, start) : IndependentDraws.Instance)
            {
                Arms = isGeneral ? state.Integers("arms")[0] : Arm.Two,
                Split = split,
                HasFrame = hasFrame,
                History = history,
                Notes = state.Texts("notes"),
            };
        });

    public static ModelState Write(BatchPolicy policy, IAllocation[] groups)
    {
        var exact = policy.Randomizer as ExactCounts;
        var kind =
            policy.Arms > Arm.Two || policy.History is not null || groups[0] is CostedAllocation ? GeneralKind
            : policy.HasGroups && !policy.Split.StrictTurns ? RandomPairsKind
            : StrictTurnsKind;
        var state = new ModelState(kind)
            .SetIntegers("batch", policy.Batch)
            .SetIntegers("start", policy.Start)
            .SetIntegers("size", policy.Size)
            .SetIntegers("treatedCount", [.. exact?.Counts.Skip(1).Reverse() ?? []])
            .Set("groups", Array.ConvertAll(exact is null ? groups : [], ModelState.Of))
            .Set("notes", policy.Notes.ToArray());
        ModelState[] history = policy.History is null ? [] : [policy.History.ToState()];
        return kind == GeneralKind
            ? state.Set("history", history).SetIntegers("arms", policy.Arms).SetIntegers("strictTurns", policy.Split.StrictTurns ? 1 : 0)
            : state;
    }
}
