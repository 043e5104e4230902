namespace OracleFramework.Cli.Configuration;

/// <summary>The settings that ask for a report or a chart.</summary>
internal static class ReportSettings
{
    public static Setting<string> Report { get; } =
        Setting.Output("report", "Write the result as one HTML page with charts, which opens offline.") with
        {
            Placeholder = "FILE.html",
        };

    public static Setting<string> Chart { get; } =
        Setting.Output("chart", "Write the report's main chart as an image.") with
        {
            Placeholder = "FILE.svg",
        };

    public static IReadOnlyList<Setting> All { get; } = [Report, Chart];

    public static bool AreGiven(Settings settings) => All.Any(settings.IsGiven);
}
