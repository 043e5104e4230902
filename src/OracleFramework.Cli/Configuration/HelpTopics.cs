using OracleFramework.Cli.Commands.Experiment;
using OracleFramework.Cli.Studies;

namespace OracleFramework.Cli.Configuration;

/// <summary>The headings in help. A setting added to one of the shared lists comes under its heading, and a command's own under "Options".</summary>
internal static class HelpTopics
{
    private const string Own = "Options";
    private const string Common = "Every command";

    // The first that claims a setting has it.
    private static readonly (string Heading, Func<Setting, bool> Claims)[] Topics =
    [
        (Common, setting => CommonSettings.All.Any(common => common.Name == setting.Name)),
        ("Reading files", Among(ReaderSettings.All)),
        ("Workers, shards and Slurm", Among(ScaleSettings.All)),
        ("Frame, costs and history", Among([.. FrameSizeSettings.All, .. StartingFiles.All, PlanConfiguration.Frame, PlanConfiguration.PilotAsHistory])),
        ("Batches and allocation", Among(DesignSettings.All)),
        ("How the trial was randomized", Among(ColumnSettings.Randomization)),
        ("Columns", setting => setting.Placeholder == ColumnSettings.Outcome.Placeholder || setting.Name == ColumnSettings.Outcome.Name),
        ("Columns", Among(ColumnSettings.Trial)),
        ("Files to write", setting => setting.IsOutput),
    ];

    /// <summary>The headings in the order of their first settings, with the common ones last. A setting that would stand alone joins the command's own.</summary>
    public static IEnumerable<IGrouping<string, Setting>> Group(IEnumerable<Setting> settings)
    {
        static string HeadingOf(Setting setting) => Array.Find(Topics, topic => topic.Claims(setting)).Heading ?? Own;
        var claimed = settings.ToLookup(HeadingOf);
        return settings.GroupBy(setting => claimed[HeadingOf(setting)].Count() > 1 ? HeadingOf(setting) : Own).OrderBy(topic => topic.Key == Common);
    }

    private static Func<Setting, bool> Among(IReadOnlyList<Setting> list) => setting => list.Any(setting.IsVariantOf);
}
