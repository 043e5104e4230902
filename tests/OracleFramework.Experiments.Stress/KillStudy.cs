using System.Diagnostics;
using System.Globalization;

namespace OracleFramework.Experiments.Stress;

/// <summary>
/// Kills child processes inside each kind of call in turn, and audits the store after each kill. Half of the kills come at a uniform
/// moment of the call. The rest come at a random moment after its journal appears, since the commit is a small part of a call.
/// </summary>
internal sealed class KillStudy(string folder)
{
    private const int SeveralArms = 3;
    private const double CommitMilliseconds = 3;
    private const double FirstGuessMilliseconds = 60;

    private readonly Random _random = new(1);
    private readonly Dictionary<(bool HasFrame, int Arms), Job> _jobs = [];
    private readonly Target[] _targets =
    [
        .. Target.Of(hasFrame: false, arms: 2),
        .. Target.Of(hasFrame: true, SeveralArms),
        .. Target.Of(hasFrame: true, arms: 2),
        .. Target.Of(hasFrame: false, SeveralArms),
    ];
    private volatile TaskCompletionSource _journalWritten = new();
    private int _experiments,
        _journalsLeft;

    public int Kills => _targets.Sum(target => target.Kills);

    public string Run(int kills)
    {
        using var watcher = new FileSystemWatcher(folder, "*-journal") { NotifyFilter = NotifyFilters.FileName | NotifyFilters.LastWrite };
        watcher.Created += (_, _) => _journalWritten.TrySetResult();
        watcher.Changed += (_, _) => _journalWritten.TrySetResult();
        watcher.EnableRaisingEvents = true;
        while (Kills < kills)
        {
            var target = _targets[Kills % _targets.Length];
            var (job, call) = JobWithCallLeft(target);
            job.RunUpTo(call);
            KillDuring(job, target);
            job.Audit();
        }

        Array.ForEach([.. _jobs.Values], job => job.Finish());
        var counts = string.Join(", ", _targets.GroupBy(target => target.Kind, (kind, own) => $"{own.Sum(target => target.Kills)} in {kind}"));
        var (onFrames, withSeveral) = (KillsWhere(target => target.HasFrame), KillsWhere(target => target.Arms == SeveralArms));
        return $"{Kills} kills inside a call ({counts}; {onFrames} with a frame, {withSeveral} with {SeveralArms} arms), of which {_journalsLeft} left a journal. "
            + $"The store opened after each, no answer was lost or changed, and all {_experiments} experiment(s) ended equal to their simulation.";
    }

    private int KillsWhere(Func<Target, bool> counts) => _targets.Where(counts).Sum(target => target.Kills);

    private (Job Job, int Call) JobWithCallLeft(Target target)
    {
        int NextIn(Job job) => Enumerable.Range(0, job.Calls.Count).Skip(job.Next).FirstOrDefault(call => job.Calls[call].Kind == target.Kind, -1);
        if (!_jobs.TryGetValue((target.HasFrame, target.Arms), out var job) || NextIn(job) < 0)
        {
            job?.Finish();
            job = _jobs[(target.HasFrame, target.Arms)] = new Job(Path.Combine(folder, $"{++_experiments}.db"), _random.NextInt64(), target.HasFrame, target.Arms);
        }

        return (job, NextIn(job));
    }

    private void KillDuring(Job job, Target target)
    {
        var journal = job.Store + "-journal";
        var oldJournal = File.GetLastWriteTimeUtc(journal);
        using var child = Child.Start("child-job", job.Store, $"{job.Next}", $"{job.Next}");
        Check.That(child.StandardOutput.ReadLine() == $"begin {job.Next}", "a restarted job carries on");

        // Opening the store has dealt with any earlier journal by now.
        _journalWritten = new TaskCompletionSource();
        if (_random.Next(2) == 0)
        {
            Task.WaitAny(_journalWritten.Task, child.WaitForExitAsync());
            Spin(_random.NextDouble() * CommitMilliseconds);
        }
        else
        {
            Thread.Sleep(TimeSpan.FromMilliseconds(_random.NextDouble() * target.Milliseconds));
        }

        child.Kill();

        // A kill that comes after the answer is not counted.
        if (child.RemainingLines() is [var answer])
        {
            Check.That(answer.StartsWith("done", StringComparison.Ordinal), "a call succeeds after a crash");
            job.Hear(answer);
            target.Milliseconds = double.Parse(answer.Split(' ')[1], CultureInfo.InvariantCulture);
        }
        else
        {
            target.Kills++;
            _journalsLeft += File.Exists(journal) && File.GetLastWriteTimeUtc(journal) != oldJournal ? 1 : 0;
        }
    }

    /// <summary>Sleeping is too coarse for a commit of a few milliseconds.</summary>
    private static void Spin(double milliseconds)
    {
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed.TotalMilliseconds < milliseconds)
        {
            Thread.SpinWait(1);
        }
    }

    private sealed record Target(string Kind, bool HasFrame, int Arms)
    {
        public int Kills { get; set; }

        /// <summary>How long such a call last took.</summary>
        public double Milliseconds { get; set; } = FirstGuessMilliseconds;

        public static IEnumerable<Target> Of(bool hasFrame, int arms) =>
            new[] { hasFrame ? Call.Enrol : Call.Assign, Call.Record, Call.Advance }.Select(kind => new Target(kind, hasFrame, arms));
    }
}
