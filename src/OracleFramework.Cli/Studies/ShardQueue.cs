using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using OracleFramework.Studies;

namespace OracleFramework.Cli.Studies;

/// <summary>Runs a study as many small shards, each taken by whichever thread or worker process is free.</summary>
internal static class ShardQueue
{
    // Fixed, so that a checkpoint resumes with any number of workers.
    private const int MostShards = 200;

    public static StudyShard[] Run(Study study, Invocation run, int workers, byte[]? pipedData)
    {
        var count = Math.Min(study.Parts, MostShards);
        var folder = run.Settings.Find(ScaleSettings.Checkpoint) is { } path ? new ShardFolder(path, study, count) : null;
        var finished = new ConcurrentDictionary<int, StudyShard>(folder?.Finished(run.Terminal.Note) ?? []);
        folder?.Create();
        if (!finished.IsEmpty)
        {
            run.Terminal.Note($"Resuming with {finished.Count} of {count} shards finished.");
        }

        var waiting = new ConcurrentQueue<int>(Enumerable.Range(1, count).Where(index => !finished.ContainsKey(index)));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(run.Context.Cancellation);
        var oneThread = new RunContext { Threads = 1, Cancellation = stop.Token };
        ExceptionDispatchInfo? failure = null;
        void Drain(bool inWorker)
        {
            try
            {
                using var worker = inWorker ? new WorkerProcess(run.Settings.GivenArguments(), pipedData, stop.Token) : null;
                while (waiting.TryDequeue(out var index))
                {
                    finished[index] = worker?.Run(index, count) ?? study.RunShard(index, count, oneThread);
                    if (folder is not null)
                    {
                        ShardFile.Write(folder.PathOf(index), finished[index], run);
                    }

                    run.Context.Progress?.Report((double)finished.Count / count);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
                stop.Cancel();
            }
        }

        // This process is one of the workers.
        var lanes = Math.Min(workers > 1 ? workers : run.Context.Threads, waiting.Count);
        Thread[] threads =
        [
            .. Enumerable.Range(0, lanes).Select(lane => new Thread(() => Drain(inWorker: workers > 1 && lane > 0)) { IsBackground = true }),
        ];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        failure?.Throw();
        return finished.Values.All(shard => shard.Fingerprint == study.Fingerprint)
            ? [.. finished.Values]
            : throw new InputException("The data or a plug-in changed while the workers were reading it. Run the study again.");
    }
}
