using OracleFramework.Designs;

namespace OracleFramework.Cli.Configuration;

/// <summary>The frame, costs and history of a design that is studied or planned, where sizes stand in for a live experiment's files.</summary>
internal static class FrameSizeSettings
{
    public static Setting<int> FrameSize { get; } =
        Setting.Integer("frame-size", "Choose whom to enrol from this many candidates. Balanced is then a simple random sample.");

    public static Setting<int> HistorySize { get; } = Setting.Integer("history-size", "Start from this many rows of an earlier trial.");

    public static IReadOnlyList<Setting> All { get; } = [FrameSize, HistorySize, .. BudgetSettings.All];

    /// <summary>As <see cref="DesignSettings.Read"/>, with the frame's size, the costs and the budget.</summary>
    public static DesignOptions ReadDesign(Settings settings) =>
        BudgetSettings.AddTo(DesignSettings.Read(settings), settings) with
        {
            FrameSize = settings.Find(FrameSize),
        };
}
