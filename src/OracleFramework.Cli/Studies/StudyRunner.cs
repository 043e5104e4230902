using System.Globalization;
using OracleFramework.Cli.Commands;
using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Data;

namespace OracleFramework.Cli.Studies;

/// <summary>Chooses where a study runs.</summary>
internal static class StudyRunner
{
    public static Outcome Run(StudyCommand command, Invocation run)
    {
        var settings = run.Settings;
        if (settings.Find(ScaleSettings.Shard) is { } share)
        {
            return RunShard(command, run, share);
        }

        return command.Summarize([command.Prepare(run).RunShard(1, 1, run.Context)], settings);
    }

    private static Outcome RunShard(StudyCommand command, Invocation run, string share)
    {
        var numbers = Array.ConvertAll(share.Split('/'), part => int.TryParse(part, CultureInfo.InvariantCulture, out var number) ? number : 0);
        if (numbers is not [>= 1 and var index, var count] || index > count)
        {
            throw new InputException($"--shard must be I/N with I from 1 to N, such as 2/8, not {SafeText.Quote(share)}.");
        }

        if (ReportSettings.All.FirstOrDefault(run.Settings.IsFlag) is { } report)
        {
            throw new InputException($"One shard has no result to show. Leave {report.Label} out here, and give it to '{App.Name} merge'.");
        }

        var path = run.Settings.Get(ScaleSettings.Out);
        var shard = command.Prepare(run).RunShard(index, count, run.Context);
        ShardFile.Write(path, shard, run);
        return new Outcome(new { Shard = index, Shards = count, shard.Fingerprint, Out = path }, page => page.Line($"Wrote shard {index}/{count} to {path}."));
    }
}
