using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Cli.Studies;

namespace OracleFramework.Cli.Commands;

internal sealed class MergeCommand() : CliCommand("merge", "Print a whole study from its shards.", "1.shard 2.shard 3.shard --json", "work-folder")
{
    private static readonly ListSetting<string> Shards = Setting.Texts(
        "shards",
        "Every shard's file, in any order, or a folder of .shard files."
    ) with
    {
        Placeholder = "SHARD",
        Role = SettingRole.Input,
        IsPositional = true,
        IsRepeated = true,
    };

    protected override IEnumerable<Setting> OwnSettings => [Shards, .. ReportSettings.All, CommonSettings.Seed with { IsHidden = true }];

    public override Outcome Run(Invocation run)
    {
        var shards = run
            .Settings.Get(Shards)
            .SelectMany(path => Directory.Exists(path) ? ShardFile.In(path) : [path])
            .Select(ShardFile.Read)
            .ToArray();

        // Shards may have read the same data by different paths; the first one's settings are shown whatever the order given.
        var first = shards.MinBy(shard => shard.Index) ?? throw new InputException($"There are no .shard files in {run.Settings.Get(Shards)[0]}.");
        var command = App.Commands.OfType<StudyCommand>().FirstOrDefault(study => study.Name == first.Kind)
            ?? throw new InputException($"{first.Name} is a shard of '{first.Kind}', which this version does not know. Upgrade {App.Name}.");
        var settings = ShardFile.SettingsOf(first, command);
        run.Notices.AddRange(settings.Notices);
        if (run.Settings.IsGiven(CommonSettings.Seed) && run.Context.Seed != settings.Find(CommonSettings.Seed))
        {
            run.Notices.Add(new Notice("unused-seed", "The shards fix the seed, so --seed has no effect."));
        }

        return command.Summarize(shards, settings) with
        {
            Settings = settings,
        };
    }
}
