using Microsoft.Data.Sqlite;
using OracleFramework.Experiments.Storage;

namespace OracleFramework.Experiments.State;

/// <summary>The draws of a frame's enrolled batches, place by place. They are stored, so no later release can draw them otherwise.</summary>
internal sealed class DrawLog(SqliteConnection connection, int candidates, int arms)
{
    // The arms, the groups and the probabilities of enrolment, which come before each arm's probabilities.
    private const int LeadingCells = 3;

    private readonly Log _log = new(connection, "draws", LeadingCells + arms);
    private readonly sbyte[] _arms = new sbyte[candidates];
    private readonly sbyte[] _groups = new sbyte[candidates];
    private readonly double[] _enrolment = new double[candidates];
    private readonly double[][] _shares = [.. Enumerable.Range(0, arms).Select(_ => new double[candidates])];

    public int Count { get; private set; }

    /// <summary>Those read so far. Later reads do not reach them.</summary>
    public Draws Draws => new Draws(_arms, _groups, _enrolment, [.. _shares])[..Count];

    public int Enrolled { get; private set; }

    public void Append(Draws draws)
    {
        var chunks = Chunks.Of(draws.Count);
        _log.Append(chunks.Length, (row, index) =>
        {
            var chunk = draws[chunks[index]];
            row.PutValues(chunk.Arms.Span).PutValues(chunk.Groups.Span).PutValues(chunk.Enrolment.Span);
            Array.ForEach(chunk.Shares, own => row.PutValues(own.Span));
        });
    }

    public void ReadNew() => _log.ReadNew(row =>
        {
            var count = row.NextLength;
            Damage.Unless(count <= candidates - Count, "it has more draws than candidates");
            row.Values(_arms.AsSpan(Count, count));
            row.Values(_groups.AsSpan(Count, count));
            row.Values(_enrolment.AsSpan(Count, count));
            Array.ForEach(_shares, own => row.Values(own.AsSpan(Count, count)));
            Enrolled += count - _arms.AsSpan(Count, count).Count(Draws.NotEnrolled);
            Count += count;
        });
}
