namespace OracleFramework.Data;

/// <summary>Decides which values of the treatment column are which arm.</summary>
internal static class Arms
{
    /// <summary>The arm of a value that is not compared, or of a row without one.</summary>
    public const int None = -1;

    public const int Control = 0;
    public const int Treated = 1;

    private const int Most = 20;

    private static readonly string[] BothSettings = [nameof(TrialColumns.Treated), nameof(TrialColumns.Control)];

    /// <summary>Each level's arm. With the control alone named, the others follow it in their sorted order.</summary>
    public static int[] Assign(Column column, Levels levels, string? treated, string? control)
    {
        var (count, listed) = (levels.Keys.Length, SafeText.List(levels.Names));
        if (count < 2)
        {
            throw column.Error(
                count == 0
                    ? "has no values. Name the column that holds each unit's arm."
                    : $"holds only the arm {listed}, so the effect is not estimable: the other arm is empty."
            );
        }

        var (first, second) = (Find(treated, nameof(TrialColumns.Treated)), Find(control, nameof(TrialColumns.Control)));
        if (first < 0 && second < 0)
        {
            return Recognise(levels.Keys)?.Select(isTreated => isTreated == true ? Treated : Control).ToArray()
                ?? throw column.Error(
                    count == 2
                        ? $"holds the arms {listed}. Say which is the treated arm, or which is the control."
                        : $"holds {count} values: {listed}. Name the control to compare every other arm with it, and the treated arm too to compare just those two.",
                    BothSettings
                );
        }

        if (first == second)
        {
            var both = SafeText.Quote(levels.Names[first]);
            throw column.Error($"cannot have {both} as both the treated arm and the control. Its values are {listed}.", BothSettings);
        }

        // Yes, Y and TRUE are spellings of one arm, and must not be compared as three.
        if (count > 2 && (second < 0 || (first < 0 && Recognise(levels.Keys) is not null)))
        {
            throw column.Error($"holds {count} values: {listed}. Name both the treated arm and the control to compare.", BothSettings);
        }

        if (first < 0 && count > Most)
        {
            throw column.Error($"holds {count} values, and a trial has at most {Most} arms. Name the treated arm too, to compare just two.", BothSettings);
        }

        second = second < 0 ? 1 - first : second;
        int ArmOf(int level) =>
            level == second ? Control
            : first < 0 ? level + (level < second ? 1 : 0)
            : level == first ? Treated
            : None;
        return [.. Enumerable.Range(0, count).Select(ArmOf)];

        int Find(string? value, string setting) =>
            value is null ? -1
            : levels.Find(value) is >= 0 and var level ? level
            : throw column.Error(
                $"has no value {SafeText.Quote(value)}. Name one of these as the {setting.ToLowerInvariant()} arm: {listed}.",
                setting
            );
    }

    /// <summary>Each arm as the file spells it, the control first.</summary>
    public static string[] Names(Levels levels, int[] armOfLevel) =>
        [.. Enumerable.Range(0, armOfLevel.Max() + 1).Select(arm => levels.Names[Array.IndexOf(armOfLevel, arm)])];

    private static bool?[]? Recognise(string[] keys)
    {
        var arms = Array.ConvertAll(keys, Meaning);
        if (keys.Length == 2)
        {
            // Whatever stands beside "control" or "placebo" is the treatment; the same is not true of 0, C or "no".
            var named = Array.FindIndex(keys, key => key is "control" or "placebo");
            return arms is [true, false] or [false, true] ? arms
                : named >= 0 && arms[1 - named] is null ? [named == 1, named == 0]
                : null;
        }

        // Yes, Y and TRUE are one arm, but "control" and "placebo" may well be two.
        var spellings = keys.All(key => key is "0" or "1" || CellText.YesOrNo(key) is not null);
        return spellings && arms.Contains(true) && arms.Contains(false) ? arms : null;
    }

    private static bool? Meaning(string key) =>
        key switch
        {
            "1"
            or "treated"
            or "treatment"
            or "treat"
            or "trt"
            or "tx"
            or "active"
            or "intervention"
            or "experimental"
            or "exposed"
            or "test"
            or "variant"
            or "on" => true,
            "0"
            or "c"
            or "control"
            or "ctrl"
            or "ctl"
            or "placebo"
            or "untreated"
            or "not treated"
            or "unexposed"
            or "sham"
            or "usual care"
            or "holdout"
            or "off" => false,
            _ => CellText.YesOrNo(key) is { } answer ? answer == 1 : null,
        };
}
