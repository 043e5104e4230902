using System.Collections.Concurrent;
using OracleFramework.Cli.Commands;
using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Studies;

namespace OracleFramework.Cli.Studies;

/// <summary>
/// How a worker and its parent talk. The parent sends any piped data, then a pair of integers for each shard; the worker answers each with a line.
/// The worker exits when its standard input closes, which happens however the parent ends.
/// </summary>
internal static class WorkerProtocol
{
    // Marks an answer among whatever native code prints.
    private const string Answer = "oraclefx-shard ";

    public static void SendData(Stream worker, byte[]? data)
    {
        Send(worker, data?.Length ?? 0);
        worker.Write(data);
        worker.Flush();
    }

    public static void Send(Stream worker, params int[] numbers)
    {
        worker.Write([.. numbers.SelectMany(BitConverter.GetBytes)]);
        worker.Flush();
    }

    /// <summary>The worker's next shard, or null if it has stopped.</summary>
    public static StudyShard? Receive(TextReader worker)
    {
        while (worker.ReadLine() is { } line)
        {
            if (line.StartsWith(Answer, StringComparison.Ordinal) && line.EndsWith('.'))
            {
                return StudyShard.Read(new MemoryStream(Convert.FromBase64String(line[Answer.Length..^1])), "A worker's answer");
            }
        }

        return null;
    }

    public static Outcome Serve(StudyCommand command, Invocation run)
    {
        var parent = new BinaryReader(run.Terminal.Input);
        if (parent.ReadBytes(parent.ReadInt32()) is [_, ..] data)
        {
            run.Input(ColumnSettings.Data).Content = data;
        }

        var requests = new BlockingCollection<(int Index, int Count)>();
        new Thread(() => Listen(parent, requests)) { IsBackground = true }.Start();
        var study = command.Prepare(run);
        foreach (var (index, count) in requests.GetConsumingEnumerable(run.Context.Cancellation))
        {
            using var bytes = new MemoryStream();
            study.RunShard(index, count, run.Context).Write(bytes);
            run.Terminal.Write($"\n{Answer}{Convert.ToBase64String(bytes.ToArray())}.\n");
        }

        return Outcome.Silent;
    }

    private static void Listen(BinaryReader parent, BlockingCollection<(int Index, int Count)> requests)
    {
        try
        {
            while (true)
            {
                requests.Add((parent.ReadInt32(), parent.ReadInt32()));
            }
        }
        catch (IOException)
        {
            Environment.Exit(ExitCode.Success);
        }
    }
}
