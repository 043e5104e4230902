using System.Diagnostics;
using System.Globalization;

namespace OracleFramework.Experiments.Stress;

/// <summary>
/// Kills child processes inside assign, record and advance in turn, and audits the store after each kill. Half of the kills come at
/// a uniform moment of the call. The rest come at a random moment after its journal appears, since the commit is a small part of a call.
/// </summary>
internal sealed class KillStudy(string folder)
{
    private const double CommitMilliseconds = 3;
    private readonly Random _random = new(1);
    private readonly OrderedDictionary<string, int> _kills = new()
    {
        ["assign"] = 0,
        ["record"] = 0,
        ["advance"] = 0,
    };
    private readonly Dictionary<string, double> _milliseconds = new()
    {
        ["assign"] = 60,
        ["record"] = 60,
        ["advance"] = 200,
    };
    private int _experiments,
        _journalsLeft;

    public int Kills => _kills.Values.Sum();

    public string Run(int kills)
    {
        while (Kills < kills)
        {
            var job = new Job(Path.Combine(folder, $"{++_experiments}.db"), _random.NextInt64());
            while (
                Kills < kills
                && Array.FindIndex(Job.Calls, job.Next, call => call.Kind == _kills.GetAt(Kills % _kills.Count).Key) is >= 0 and var target
            )
            {
                KillDuring(job, target);
                job.Audit();
            }

            job.Finish();
        }

        return $"{Kills} kills inside a call ({string.Join(", ", _kills.Select(kind => $"{kind.Value} in {kind.Key}"))}), of which {_journalsLeft} left a journal. "
            + $"The store opened after each, no answer was lost or changed, and all {_experiments} experiment(s) ended equal to their simulation.";
    }

    private void KillDuring(Job job, int target)
    {
        var (kind, journal) = (Job.Calls[target].Kind, job.Store + "-journal");
        var oldJournal = File.GetLastWriteTimeUtc(journal);
        using var child = Child.Start("child-job", job.Store, $"{job.Next}", $"{target}");
        for (string? line; (line = child.StandardOutput.ReadLine()) != $"begin {target}";)
        {
            Check.That(line is not null, "a restarted job carries on");
            job.Hear(line!);
        }

        bool JournalIsNew() => File.Exists(journal) && File.GetLastWriteTimeUtc(journal) != oldJournal;
        var inCommit = _random.Next(2) == 0;
        SpinUntil(() => !inCommit || JournalIsNew() || child.HasExited);
        var (clock, delay) = (Stopwatch.StartNew(), _random.NextDouble() * (inCommit ? CommitMilliseconds : _milliseconds[kind]));
        SpinUntil(() => clock.Elapsed.TotalMilliseconds >= delay);
        child.Kill();

        // A kill that comes after the answer is not counted.
        if (child.RemainingLines() is [var answer])
        {
            Check.That(answer.StartsWith("done", StringComparison.Ordinal), "a call succeeds after a crash");
            job.Hear(answer);
            _milliseconds[kind] = double.Parse(answer.Split(' ')[1], CultureInfo.InvariantCulture);
        }
        else
        {
            _kills[kind]++;
            _journalsLeft += JournalIsNew() ? 1 : 0;
        }
    }

    /// <summary>Sleeping is too coarse for a commit of a few milliseconds.</summary>
    private static void SpinUntil(Func<bool> condition)
    {
        while (!condition())
        {
            Thread.Yield();
        }
    }
}
