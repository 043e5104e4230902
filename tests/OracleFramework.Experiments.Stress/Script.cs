using OracleFramework.Designs;

namespace OracleFramework.Experiments.Stress;

/// <summary>The calls of a whole experiment: on units that arrive, or on a frame with costs and history; with two arms or more.</summary>
internal sealed class Script
{
    private const int Batches = 6;
    private const int CallUnits = 400;
    private const int BatchPlaces = 2 * CallUnits;
    private const int EnrolledInBatch = 300;
    private const int HistoryRows = 200;

    private readonly bool _hasFrame;
    private readonly double[] _costs;

    public Script(bool hasFrame, int arms)
    {
        (_hasFrame, _costs) = (hasFrame, [.. Enumerable.Range(1, arms).Select(cost => (double)cost)]);
        Subjects = new Subjects(Batches * BatchPlaces, arms: arms);
        Calls = [.. Enumerable.Range(0, Batches).SelectMany(batch => CallsOf(batch * BatchPlaces)).SkipLast(1)];
    }

    public Subjects Subjects { get; }

    public IReadOnlyList<Call> Calls { get; }

    public ExperimentSettings Settings =>
        _hasFrame
            ? Subjects.OnFrame(new DesignOptions { BatchSizes = [.. Enumerable.Repeat(EnrolledInBatch, Batches)], Costs = _costs }, HistoryRows)
            : Subjects.Settings([.. Enumerable.Repeat(BatchPlaces, Batches)]);

    /// <summary>Returns the answers, if the call gives arms.</summary>
    public IReadOnlyList<Assignment> Perform(LiveExperiment experiment, Call call)
    {
        switch (call.Kind)
        {
            case Call.Assign:
                return Subjects.Assign(experiment, call.Places.Start.Value, CallUnits).Assignments;
            case Call.Enrol:
                return experiment.Enrol().Assignments;
            case Call.Record:
                _ = _hasFrame ? Subjects.Record(experiment, experiment.Enrol().Assignments) : Subjects.Record(experiment, call.Places.Start.Value, CallUnits);
                return [];
            default:
                experiment.Advance();
                return [];
        }
    }

    private Call[] CallsOf(int start)
    {
        var (middle, end) = (start + CallUnits, start + BatchPlaces);
        return _hasFrame
            ? [new(Call.Enrol, start..end), new(Call.Record, start..end), new(Call.Advance, start..end)]
            :
            [
                new(Call.Assign, start..middle),
                new(Call.Assign, middle..end),
                new(Call.Record, start..middle),
                new(Call.Record, middle..end),
                new(Call.Advance, start..end),
            ];
    }
}
