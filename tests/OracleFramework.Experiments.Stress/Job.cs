using System.Diagnostics;
using System.Globalization;
using OracleFramework.Designs;
using OracleFramework.Hosting;

namespace OracleFramework.Experiments.Stress;

/// <summary>A whole experiment as a list of calls, which child processes work through, and the audit of what they leave behind.</summary>
internal sealed class Job
{
    private const int Batches = 6;
    private const int CallUnits = 400;
    private const int BatchUnits = 2 * CallUnits;
    private static readonly Subjects _subjects = new(Batches * BatchUnits);
    private readonly TrialData _simulated;

    public Job(string store, long seed)
    {
        var settings = _subjects.Settings([.. Enumerable.Repeat(BatchUnits, Batches)]);
        LiveExperiment.Create(Store = store, settings, BuiltInOracles.Registry, seed).Dispose();
        _simulated = new Design(settings.N, hasCovariates: true, settings.Design).Run(
            _subjects.Covariates,
            _subjects.Control,
            _subjects.Treated,
            BuiltInOracles.Registry.Create(settings.Oracle!),
            seed
        );
    }

    public static (string Kind, int Start)[] Calls { get; } =
    [
        .. Enumerable
            .Range(0, Batches)
            .Select(batch => batch * BatchUnits)
            .SelectMany(start =>
                new[] { ("assign", start), ("assign", start + CallUnits), ("record", start), ("record", start + CallUnits), ("advance", start) }
            )
            .SkipLast(1),
    ];

    public string Store { get; }

    /// <summary>The first call that has not been answered.</summary>
    public int Next { get; private set; }

    /// <summary>Prints "begin CALL" before each call, and "done MILLISECONDS ANSWERS" after it.</summary>
    public static void RunAsChild(string store, int first, int last)
    {
        using var experiment = LiveExperiment.Open(store, BuiltInOracles.Registry);
        for (var call = first; call <= last; call++)
        {
            Console.WriteLine($"begin {call}");
            var clock = Stopwatch.StartNew();
            try
            {
                var answers = Perform(experiment, call);
                Console.WriteLine($"done {clock.ElapsedMilliseconds} {answers}");
            }
            catch (IOException error)
            {
                Console.WriteLine($"failed with {experiment.Status().Assigned} assigned: {error.Message}");
                return;
            }
        }
    }

    /// <summary>Takes a child's line. An answer must be the one that the undisturbed simulation gave.</summary>
    public void Hear(string line)
    {
        if (line.Split(' ') is ["done", _, var answers])
        {
            var (kind, start) = Calls[Next++];
            var expected = Enumerable
                .Range(start, CallUnits)
                .Select(unit => (_simulated.Treated.Span[unit] ? 1 : 0, _simulated.Propensities.Span[unit]));
            Check.That(kind != "assign" || answers == Spell(expected), "a retried assignment gives the undisturbed answer");
        }
    }

    /// <summary>The store must hold every answered call, the unanswered one whole or not at all, and nothing that differs from the simulation.</summary>
    public void Audit()
    {
        using var experiment = LiveExperiment.Open(Store, BuiltInOracles.Registry);
        var (status, trial) = (experiment.Status(), experiment.Export().Trial);
        var progress = (status.Assigned, status.Outcomes, status.Batch);
        Check.That(progress == ProgressAfter(Next) || progress == ProgressAfter(Next + 1), "no answer is lost, and no call is half done");
        Check.That(
            _simulated.Treated.Span.StartsWith(trial.Treated.Span) && _simulated.Propensities.Span.StartsWith(trial.Propensities.Span),
            "no assignment changes"
        );
        Check.That(
            _simulated.Outcomes.Span.StartsWith(trial.Outcomes.Span[..status.Outcomes]) && status.Corrections.Count == 0,
            "no outcome changes"
        );
    }

    public void Finish()
    {
        using (var child = Child.Start("child-job", Store, $"{Next}", $"{Calls.Length - 1}"))
        {
            Array.ForEach(child.RemainingLines(), Hear);
        }

        Check.That(Next == Calls.Length, "the experiment can be finished");
        Audit();
    }

    private static (int Assigned, int Outcomes, int Batch) ProgressAfter(int calls)
    {
        int Count(string kind) => Calls.Take(calls).Count(call => call.Kind == kind);
        return (Count("assign") * CallUnits, Count("record") * CallUnits, Count("advance") + 1);
    }

    private static string Perform(LiveExperiment experiment, int call) =>
        Calls[call] switch
        {
            ("assign", var start) => Spell(
                _subjects.Assign(experiment, start, CallUnits).Assignments.Select(answer => (answer.Arm, answer.Propensity))
            ),
            ("record", var start) => $"{_subjects.Record(experiment, start, CallUnits).Pending}",
            _ => $"{experiment.Advance().Batch}",
        };

    private static string Spell(IEnumerable<(int Arm, double Propensity)> answers) =>
        string.Join(',', answers.Select(answer => string.Create(CultureInfo.InvariantCulture, $"{answer.Arm}:{answer.Propensity}")));
}
