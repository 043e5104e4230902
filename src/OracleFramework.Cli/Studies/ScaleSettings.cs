using OracleFramework.Cli.Configuration;

namespace OracleFramework.Cli.Studies;

/// <summary>The settings that spread a study over processes and machines. None changes its result.</summary>
internal static class ScaleSettings
{
    public static Setting<string> Shard { get; } = Control(Setting.Text("shard", "I/N", "Run only share I of N, from 1, into --out, for 'oraclefx merge'."));

    public static Setting<string> Out { get; } = Setting.Output("out", "The file for --shard.");

    public static IReadOnlyList<Setting> All { get; } = [Shard, Out];

    private static Setting<T> Control<T>(Setting<T> setting)
        where T : notnull => setting with { Role = SettingRole.Control };
}
