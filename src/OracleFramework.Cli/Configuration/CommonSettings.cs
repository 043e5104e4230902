namespace OracleFramework.Cli.Configuration;

/// <summary>The settings of every command.</summary>
internal static class CommonSettings
{
    public static Setting<long> Seed { get; } =
        new Setting<long>("seed", "N", "The root of all random draws.", ValueKind.Long).WithDefault(RunContext.DefaultSeed);

    public static Setting<int> Threads { get; } =
        Setting.Integer("threads", "The most cores to use; never changes a result. Default: all.") with
        {
            Role = SettingRole.Control,
        };

    public static Setting<string> Config { get; } =
        Setting.Text("config", "FILE.json", "Read settings from this file; flags win.") with
        {
            Role = SettingRole.Input,
            IsFlagOnly = true,
        };

    public static ListSetting<string> Plugin { get; } =
        Setting.Texts("plugin", "Load oracles and scenarios from this assembly, running its code. May be repeated.") with
        {
            Placeholder = "FILE.dll",
            Role = SettingRole.Input,
            IsFlagOnly = true,
            IsRepeated = true,
        };

    public static Setting<bool> Json { get; } =
        Setting.Switch("json", "Print one JSON object, with the seed, the resolved settings and any warnings.") with
        {
            Role = SettingRole.Control,
        };

    public static Setting<bool> Verbose { get; } =
        Setting.Switch("verbose", "Also print what each oracle chose, and every notice on a line of its own.") with
        {
            Role = SettingRole.Control,
        };

    public static IReadOnlyList<Setting> All { get; } = [Seed, Threads, Config, Plugin, Json, Verbose];
}
