using System.Runtime.ExceptionServices;

namespace OracleFramework;

/// <summary>How a computation runs. The seed decides its result; the thread count never does.</summary>
public sealed record RunContext
{
    /// <summary>The seed of every analysis that is not given one.</summary>
    public static long DefaultSeed => 1;

    /// <summary>The root of all random streams.</summary>
    public long Seed { get; init; } = DefaultSeed;

    /// <summary>The most threads to use, at least 1. Defaults to all cores.</summary>
    public int Threads
    {
        get;
        init => field = value >= 1 ? value : throw new InputException($"threads must be at least 1, not {value}.");
    } = Environment.ProcessorCount;

    /// <summary>Stops the computation with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Receives the finished fraction, from 0 to 1, possibly from several threads.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Runs <paramref name="body"/> for 0 to count − 1 on up to <see cref="Threads"/> threads. An error is rethrown as itself.</summary>
    public void For(int count, Action<int> body)
    {
        var next = -1;
        var failures = new SortedList<int, ExceptionDispatchInfo>();
        void Work()
        {
            for (int index; (index = Interlocked.Increment(ref next)) < count;)
            {
                try
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(index);
                }
                catch (Exception error)
                {
                    Interlocked.Exchange(ref next, count);
                    lock (failures)
                    {
                        failures.Add(index, ExceptionDispatchInfo.Capture(error));
                    }
                }
            }
        }

        var workers = Math.Min(Threads, count);
        if (workers > 1)
        {
            Parallel.For(0, workers, _ => Work());
        }
        else
        {
            Work();
        }

        // The lowest index, so that the thread count does not choose the message.
        failures.Values.FirstOrDefault()?.Throw();
    }

    /// <summary>Runs <paramref name="body"/> with the start and length of each block of rows. The blocks do not depend on the thread count.</summary>
    public void ForBlocks(int rows, int blockSize, Action<int, int> body) =>
        For((rows + blockSize - 1) / blockSize, block => body(block * blockSize, Math.Min(blockSize, rows - (block * blockSize))));

    /// <summary>Runs two independent jobs, side by side if there are threads for it.</summary>
    internal (TFirst First, TSecond Second) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        (TFirst First, TSecond Second) results = default;
        Action[] jobs = [() => results.First = first(), () => results.Second = second()];
        For(jobs.Length, job => jobs[job]());
        return results;
    }

    /// <summary>The context for one of <paramref name="siblings"/> tasks that run side by side: its own seed and a share of the threads.</summary>
    internal RunContext Child(string purpose, long index, int siblings = 1) =>
        this with
        {
            Seed = RandomSource.Derive(Seed, purpose, index),
            Threads = Math.Max(1, Threads / siblings),
            Progress = null,
        };
}
