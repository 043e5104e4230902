using OracleFramework.Cli.Configuration;

namespace OracleFramework.Cli.Output;

/// <summary>Notices for a person: routine notes first and folded, so that the real warnings come last and stand out.</summary>
internal static class NoticeText
{
    // These tell of something done as asked, or as anyone would. Any other code is a warning.
    private static readonly HashSet<string> RoutineCodes =
    [
        "assumed-noise",
        "blanks-read-as-zero",
        "capped-outcome",
        "dates-as-numbers",
        "effect-range",
        "escaped-for-terminal",
        "interim",
        "merged-cells",
        "n-sets-budget",
        "not-advanced",
        "other-arms",
        "part-of-frame",
        "percentages",
        "plan-range",
        "planned-rate",
        "rates-without-truth",
        "row-names",
        "saving-ignores-costs",
        "skipped-empty-rows",
        "skipped-header-row",
        "skipped-preamble",
        "skipped-repeated-header",
        "skipped-units-row",
        "still-learning",
    ];

    // An oracle's notes are plain texts under one code.
    private static readonly string[] RoutineFitNotes = ["' has missing values;", "' does not vary in the training rows"];

    public static void Print(Notice[] notices, Invocation run)
    {
        // A script that asks for JSON finds each of its warnings on standard error too.
        if (run.Settings.IsOn(CommonSettings.Json) || run.Settings.IsOn(CommonSettings.Verbose))
        {
            Array.ForEach(notices, notice => run.Terminal.Warn(notice.Message));
            return;
        }

        foreach (var note in Findings.OfNotices(notices.Where(IsRoutine)))
        {
            run.Terminal.Note($"note: {note}");
        }

        foreach (var warning in Findings.OfNotices(notices.Where(notice => !IsRoutine(notice))))
        {
            run.Terminal.Warn(warning);
        }
    }

    private static bool IsRoutine(Notice notice) =>
        notice.Code == "fit-note"
            ? RoutineFitNotes.Any(phrase => notice.Message.Contains(phrase, StringComparison.Ordinal))
            : RoutineCodes.Contains(notice.Code);
}
