namespace OracleFramework.Designs;

/// <summary>
/// The few units of a <see cref="DependentRounding"/> that still have a share in several fates: the arms, and staying out.
/// Units and fates form a graph without cycles. A new unit closes some, and shifting shares round each one, by a fair bet,
/// empties a share while every unit's and every fate's total stays.
/// </summary>
internal sealed class UndecidedUnits(int armCount)
{
    private readonly List<Unit> _units = [];

    // For each fate that a search has reached: the unit that it was reached through, and the fate before that.
    private readonly (Unit? Through, int From)[] _reached = new (Unit?, int)[armCount + 1];
    private readonly Queue<int> _frontier = new();

    // Round a cycle, each unit gains in one fate what it loses in another.
    private readonly List<(Unit Unit, int Gains, int Loses)> _cycle = [];

    /// <summary>Takes in a unit, and writes the arm of each unit that is then decided. It needs at most a ticket for each arm.</summary>
    public void Add(int row, ArmColumns probabilities, ReadOnlySpan<uint> tickets, Span<int> arms)
    {
        var unit = new Unit(row, new double[armCount + 1]);
        probabilities.GetRow(row, unit.Shares);
        unit.Shares[armCount] = Math.Max(0, 1 - unit.Shares.Sum());
        for (var used = 0; FindCycle(unit); used++)
        {
            Shift(Lottery.Point(tickets[used]));
        }

        _units.Add(unit);
        for (var index = _units.Count - 1; index >= 0; index--)
        {
            if (_units[index].Shares.AsSpan().Count(0) == armCount)
            {
                Decide(_units[index], arms);
                _units.RemoveAt(index);
            }
        }
    }

    /// <summary>The totals are whole, so what is left undecided is only round-off.</summary>
    public void Finish(Span<int> arms)
    {
        foreach (var unit in _units)
        {
            Decide(unit, arms);
        }
    }

    private void Decide(Unit unit, Span<int> arms)
    {
        var fate = Array.IndexOf(unit.Shares, unit.Shares.Max());
        arms[unit.Row] = fate < armCount ? fate : Arm.NotEnrolled;
    }

    private bool FindCycle(Unit newcomer)
    {
        Array.Clear(_reached);
        for (var first = 0; first < _reached.Length; first++)
        {
            if (newcomer.Shares[first] > 0 && Search(newcomer, first) is { } last)
            {
                _cycle.Clear();
                _cycle.Add((newcomer, first, last));
                for (var fate = last; fate != first; fate = _reached[fate].From)
                {
                    _cycle.Add((_reached[fate].Through!, fate, _reached[fate].From));
                }

                return true;
            }
        }

        return false;
    }

    /// <summary>Another of the newcomer's fates that the earlier units link to its first one.</summary>
    private int? Search(Unit newcomer, int first)
    {
        _frontier.Clear();
        _frontier.Enqueue(first);
        _reached[first] = (newcomer, first);
        while (_frontier.TryDequeue(out var from))
        {
            foreach (var unit in _units)
            {
                for (var fate = 0; unit.Shares[from] > 0 && fate < _reached.Length; fate++)
                {
                    if (unit.Shares[fate] > 0 && _reached[fate].Through is null)
                    {
                        _reached[fate] = (unit, from);
                        if (newcomer.Shares[fate] > 0)
                        {
                            return fate;
                        }

                        _frontier.Enqueue(fate);
                    }
                }
            }
        }

        return null;
    }

    /// <summary>Goes as far as the cycle allows in one direction or the other, with the chances that make the mean shift 0.</summary>
    private void Shift(double point)
    {
        var (forward, backward) = (1.0, 1.0);
        foreach (var (unit, gains, loses) in _cycle)
        {
            forward = Math.Min(forward, unit.Shares[loses]);
            backward = Math.Min(backward, unit.Shares[gains]);
        }

        var shift = point * (forward + backward) < backward ? forward : -backward;
        foreach (var (unit, gains, loses) in _cycle)
        {
            unit.Shares[gains] += shift;
            unit.Shares[loses] -= shift;
        }
    }

    private sealed record Unit(int Row, double[] Shares);
}
