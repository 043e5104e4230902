using System.Globalization;
using OracleFramework.Cli.Commands;
using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Data;
using OracleFramework.Oracles;

namespace OracleFramework.Cli.Studies;

/// <summary>Chooses where a study runs.</summary>
internal static class StudyRunner
{
    public static Outcome Run(StudyCommand command, Invocation run)
    {
        var settings = run.Settings;
        ScaleSettings.Check(settings);
        if (settings.IsOn(ScaleSettings.Worker))
        {
            return WorkerProtocol.Serve(command, run);
        }

        if (!settings.IsGiven(ScaleSettings.Slurm) && settings.Find(ScaleSettings.Shard) is { } share)
        {
            return RunShard(command, run, share);
        }

        var data = settings.IsGiven(ColumnSettings.Data) ? run.Input(ColumnSettings.Data) : null;
        data?.AllowRereading();
        var study = command.Prepare(run);
        if (settings.IsGiven(ScaleSettings.Slurm))
        {
            return data?.Content is null
                ? new SlurmJobs(run, study).Submit()
                : throw new InputException("Slurm's nodes cannot read a pipe. Save the data to a file that they all see, and name it.");
        }

        var workers = settings.Find(ScaleSettings.Workers) ?? (TrainsUnderProcessLock(run) ? run.Context.Threads : 1);
        var inOnePiece = workers == 1 && !settings.IsGiven(ScaleSettings.Checkpoint);
        return command.Summarize(inOnePiece ? [study.RunShard(1, 1, run.Context)] : ShardQueue.Run(study, run, workers, data?.Content), settings);
    }

    private static bool TrainsUnderProcessLock(Invocation run) =>
        (run.Settings.Find(OracleSettings.Oracles) ?? [])
            .SelectMany(oracle => OracleSpec.Parse(oracle).Names)
            .Any(name => run.Oracles[name].TrainsUnderProcessLock);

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
        return new Outcome(
            new
            {
                Shard = index,
                Shards = count,
                shard.Fingerprint,
                Out = path,
            },
            page => page.Line($"Wrote shard {index}/{count} to {path}.")
        );
    }
}
