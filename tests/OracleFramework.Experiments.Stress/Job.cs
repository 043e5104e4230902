using System.Diagnostics;
using OracleFramework.Hosting;

namespace OracleFramework.Experiments.Stress;

/// <summary>A whole experiment as a list of calls, which child processes work through, and the audit of what they leave behind.</summary>
internal sealed class Job
{
    private readonly Script _script;
    private readonly TrialData _simulated;
    private readonly string[] _ids;

    public Job(string store, long seed, bool hasFrame = false, int arms = 2)
    {
        _script = new Script(hasFrame, arms);
        LiveExperiment.Create(Store = store, _script.Settings, BuiltInOracles.Registry, seed).Dispose();
        (_simulated, _ids) = _script.Subjects.Simulate(_script.Settings, seed);
    }

    public IReadOnlyList<Call> Calls => _script.Calls;

    public string Store { get; }

    /// <summary>The first call that has not been answered.</summary>
    public int Next { get; private set; }

    /// <summary>Prints "begin CALL" before each call, and "done MILLISECONDS ANSWERS" after it.</summary>
    public static void RunAsChild(string store, int first, int last) => Run(store, first, last, Console.WriteLine);

    /// <summary>Makes the calls before this one in this process, which costs far less than starting another.</summary>
    public void RunUpTo(int call)
    {
        if (Next < call)
        {
            Run(Store, Next, call - 1, Hear);
        }

        Check.That(Next == call, "a restarted job carries on");
    }

    /// <summary>Takes a child's line. An answer must be the one that the undisturbed simulation gave.</summary>
    public void Hear(string line)
    {
        if (line.Split(' ') is ["done", _, var answers])
        {
            var call = Calls[Next++];
            var expected = UnitsAt(call.Places).Select(SimulatedAnswer);
            Check.That(!call.GivesArms || answers == Spell(expected), "a retried call gives the undisturbed answer");
        }
    }

    /// <summary>The store must hold every answered call, the unanswered one whole or not at all, and nothing that differs from the simulation.</summary>
    public void Audit()
    {
        using var experiment = LiveExperiment.Open(Store, BuiltInOracles.Registry);
        var (status, data) = (experiment.Status(), experiment.Export());
        var (progress, trial) = ((status.Assigned, status.Outcomes, status.Batch), data.Trial);
        Check.That(progress == ProgressAfter(Next) || progress == ProgressAfter(Next + 1), "no answer is lost, and no call is half done");
        Check.That(
            _simulated.Treated.Span.StartsWith(trial.Treated.Span)
                && _simulated.Propensities.Span.StartsWith(trial.Propensities.Span)
                && _simulated.Arms.Span.StartsWith(trial.Arms.Span)
                && _simulated.ArmProbabilities.Index().All(arm => arm.Item.Span.StartsWith(trial.ArmProbabilities[arm.Index].Span)),
            "no assignment changes"
        );
        Check.That(
            _simulated.Enrolled.Span.StartsWith(trial.Enrolled.Span)
                && _simulated.Enrolment.Span.StartsWith(trial.Enrolment.Span)
                && data.Assignments.Select(unit => unit.Id).SequenceEqual(UnitsAt(..trial.Rows).Select(place => _ids[place])),
            "nobody else is enrolled"
        );
        Check.That(
            UnitsAt(..trial.Rows).Take(status.Outcomes).All(place => trial.Outcomes.Span[place] == _simulated.Outcomes.Span[place])
                && status.Corrections.Count == 0,
            "no outcome changes"
        );
    }

    public void Finish()
    {
        RunUpTo(Calls.Count);
        Audit();
    }

    private static void Run(string store, int first, int last, Action<string> say)
    {
        using var experiment = LiveExperiment.Open(store, BuiltInOracles.Registry);
        var script = new Script(hasFrame: experiment.Settings.Design.FrameSize is not null, experiment.Settings.Arms.Count);
        for (var call = first; call <= last; call++)
        {
            say($"begin {call}");
            var clock = Stopwatch.StartNew();
            try
            {
                var answers = script.Perform(experiment, script.Calls[call]);
                say($"done {clock.ElapsedMilliseconds} {Spell(answers.Select(answer => (answer.Id, answer.Arm, answer.Probabilities ?? [answer.Propensity])))}");
            }
            catch (IOException error)
            {
                say($"failed with {experiment.Status().Assigned} assigned: {error.Message}");
                return;
            }
        }
    }

    private static string Spell(IEnumerable<(string Id, int Arm, IReadOnlyList<double> Probabilities)> answers) =>
        string.Join(',', answers.Select(answer => $"{answer.Id}:{answer.Arm}:{string.Join(':', answer.Probabilities.Select(BitConverter.DoubleToInt64Bits))}"));

    private (string Id, int Arm, IReadOnlyList<double> Probabilities) SimulatedAnswer(int place) =>
        _simulated.Arms.IsEmpty
            ? (_ids[place], _simulated.Treated.Span[place] ? 1 : 0, [_simulated.Propensities.Span[place]])
            : (_ids[place], _simulated.Arms.Span[place], [.. _simulated.ArmProbabilities.Select(own => own.Span[place])]);

    /// <summary>Those of these places that hold a unit: with a frame, one that was enrolled.</summary>
    private IEnumerable<int> UnitsAt(Range places) =>
        Enumerable.Range(0, _simulated.Rows).Take(places).Where(place => _simulated.Enrolled.IsEmpty || _simulated.Enrolled.Span[place]);

    private (int Assigned, int Outcomes, int Batch) ProgressAfter(int calls)
    {
        var made = Calls.Take(calls).ToArray();
        int Units(Func<Call, bool> counts) => made.Where(counts).Sum(call => UnitsAt(call.Places).Count());
        return (Units(call => call.GivesArms), Units(call => call.Kind == Call.Record), made.Count(call => call.Kind == Call.Advance) + 1);
    }
}
