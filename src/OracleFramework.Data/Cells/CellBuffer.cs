namespace OracleFramework.Data;

/// <summary>A growing list of cells in chunks, which never holds a large column twice while it grows.</summary>
internal sealed class CellBuffer
{
    private const int LargestChunk = 1 << 17;

    private readonly List<double[]> _full = [];
    private double[] _current = new double[256];
    private int _used;

    public int Count { get; private set; }

    public void Add(double cell)
    {
        if (_used == _current.Length)
        {
            _full.Add(_current);
            (_current, _used) = (GC.AllocateUninitializedArray<double>(Math.Min(2 * _used, LargestChunk)), 0);
        }

        _current[_used++] = cell;
        Count++;
    }

    /// <summary>Moves the cells to one array and lets go of the chunks.</summary>
    public double[] Drain()
    {
        var cells = GC.AllocateUninitializedArray<double>(Count);
        var at = 0;
        foreach (var chunk in _full)
        {
            chunk.CopyTo(cells, at);
            at += chunk.Length;
        }

        _current.AsSpan(0, _used).CopyTo(cells.AsSpan(at));
        _full.Clear();
        return cells;
    }
}
