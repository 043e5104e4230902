using OracleFramework.Cli.Configuration;

namespace OracleFramework.Cli.Studies;

/// <summary>The settings that spread a study over processes and machines. None changes its result.</summary>
internal static class ScaleSettings
{
    public static Setting<int> Workers { get; } =
        Control(
            Setting.Integer(
                "workers",
                "Run in this many processes of one thread each. Default: one a thread for the ML.NET oracles, else 1 with all the threads."
            )
        );

    public static Setting<string> Checkpoint { get; } =
        Control(Setting.Text("checkpoint", "DIR", "Keep finished shards in this folder, and resume from them."));

    public static Setting<string> Shard { get; } =
        Control(Setting.Text("shard", "I/N", "Run only share I of N, from 1, into --out, for 'oraclefx merge'."));

    public static Setting<string> Out { get; } = Setting.Output("out", "The file for --shard.");

    // What submits jobs is for flags only: sbatch options can run commands.
    public static Setting<int> Slurm { get; } =
        Control(Setting.Integer("slurm", "Submit the study to Slurm as an array of N shards and a merge.")) with
        {
            IsFlagOnly = true,
        };

    public static Setting<string> WorkDir { get; } =
        Control(Setting.Text("work-dir", "DIR", "A folder that all nodes share, for --slurm's scripts, shards, logs and result.")) with
        {
            IsFlagOnly = true,
        };

    public static ListSetting<string> Sbatch { get; } =
        new("sbatch", "OPTION", "Pass an option to sbatch, as in --sbatch=--time=2:00:00. May be repeated.", ValueKind.Text)
        {
            Role = SettingRole.Control,
            IsFlagOnly = true,
            IsRepeated = true,
        };

    public static Setting<bool> DryRun { get; } =
        Control(Setting.Switch("dry-run", "Show what --slurm would write and submit, and do neither.")) with
        {
            IsFlagOnly = true,
        };

    public static Setting<bool> Worker { get; } =
        Control(Setting.Switch("worker", "Serve shards to the parent process.")) with
        {
            IsFlagOnly = true,
            IsHidden = true,
        };

    public static IReadOnlyList<Setting> All { get; } = [Workers, Checkpoint, Shard, Out, Slurm, WorkDir, Sbatch, DryRun, Worker];

    /// <summary>Refuses flags that would have no effect. Configured settings that do not apply are passed over, so that one file serves every way of running.</summary>
    public static void Check(Settings settings)
    {
        (Setting Setting, Setting Needs)[] needs = [(Out, Shard), (WorkDir, Slurm), (Sbatch, Slurm), (DryRun, Slurm)];
        if (Array.Find(needs, pair => settings.IsFlag(pair.Setting) && !settings.IsGiven(pair.Needs)) is ({ } idle, { } needed))
        {
            throw new InputException(
                $"{idle.Label} works only with {needed.Label}.{(idle == Out ? " To save the result, use --json and redirect standard output." : "")}"
            );
        }

        (Setting Mode, Setting Other)[] clashes = [(Slurm, Shard), (Slurm, Workers), (Slurm, Checkpoint), (Shard, Workers), (Shard, Checkpoint)];
        if (
            Array.Find(clashes, pair => settings.IsGiven(pair.Mode) && settings.IsFlag(pair.Other) && settings.Items(pair.Other) is not [1]) is
            ({ } mode, { } other)
        )
        {
            throw new InputException(
                $"{other.Label} cannot be combined with {mode.Label}. A shard runs whole in one process; use more shards instead."
            );
        }

        if (Array.Find([Workers, Slurm], setting => settings.Find(setting) is < 1 or > 1000) is { } wrong)
        {
            throw new InputException($"{wrong.Label} must be from 1 to 1000, not {settings.Get(wrong)}.");
        }
    }

    private static Setting<T> Control<T>(Setting<T> setting)
        where T : notnull => setting with { Role = SettingRole.Control };
}
