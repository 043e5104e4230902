using OracleFramework.Experiments.State;
using OracleFramework.Oracles;

namespace OracleFramework.Experiments.Steps;

/// <summary>One request to assign units, taken whole or not at all.</summary>
internal sealed class Enrolment(IReadOnlyList<string> ids, Covariates units, AssignOptions options, OracleRegistry registry, RunContext context)
{
    private readonly SortedList<int, FrozenPolicy> _learned = [];
    private readonly List<Notice> _notices = [];
    private int _new;

    /// <summary>The batch that the last new unit falls in, as of the latest attempt.</summary>
    private int _lastBatch;

    /// <summary>Appends the new units. It returns false, having written nothing, if they reach a batch whose policy is yet to be learned.</summary>
    public bool TryAppend(Ledger ledger)
    {
        _notices.Clear();
        UnitCovariates.RequireKinds(ledger, units);
        var rows = NewRows(ledger);
        _lastBatch = LastBatch(ledger, rows.Length);
        int[] opened = [.. Enumerable.Range(ledger.Batch + 1, _lastBatch - ledger.Batch)];
        if (!opened.All(_learned.ContainsKey))
        {
            return false;
        }

        var arrivals = rows.Length == units.Rows ? units : units.Take(rows);
        var assignments = Draw(ledger, rows, arrivals);
        context.Cancellation.ThrowIfCancellationRequested();
        ledger.AppendPolicies([.. opened.Select(batch => _learned[batch])]);
        ledger.AppendUnits(assignments, arrivals);
        _notices.AddRange(opened.SelectMany(batch => Learning.Notices(ledger, batch, _learned[batch])));
        _new = rows.Length;
        return true;
    }

    /// <summary>Learns the policies that the latest attempt lacked.</summary>
    public void Learn(Snapshot snapshot)
    {
        for (var batch = snapshot.Policies.Length + 1; batch <= _lastBatch; batch++)
        {
            _learned[batch] = Learning.Freeze(snapshot, batch, oracle: null, registry, context);
        }
    }

    public AssignResult Result(Ledger ledger) =>
        new()
        {
            Assignments = ids.Select(id => ledger.UnitAt(ledger.PositionOf(id)!.Value)).ToArray(),
            New = _new,
            Batch = ledger.Batch,
            PlacesLeft = ledger.PlacesLeft,
            Notices = _notices,
        };

    /// <summary>The first row of each id that the store does not know. Every other row must repeat its unit's covariates.</summary>
    private int[] NewRows(Ledger ledger)
    {
        var firstRows = new Dictionary<string, int>(ids.Count, StringComparer.Ordinal);
        var rows = new List<int>();
        int? firstRepeat = null;
        for (var row = 0; row < ids.Count; row++)
        {
            UserText.RequireId(ids[row], row, options.NameRow);
            if (!firstRows.TryAdd(ids[row], row))
            {
                firstRepeat ??= row;
                var first = firstRows[ids[row]];
                RequireSame(row, column => StoredCovariate.ValueOf(units.Columns[column], first), () => $"in {options.NameRow(first)}");
            }
            else if (ledger.PositionOf(ids[row]) is { } position)
            {
                RequireSame(row, column => ledger.Covariates[column].ValueAt(position), () => "when it was assigned");
            }
            else
            {
                rows.Add(row);
            }
        }

        if (firstRepeat is { } repeat)
        {
            var repeats = ids.Count - firstRows.Count;
            var message =
                $"{repeats} row(s) repeat an id, first {UserText.Show(ids[repeat])} in {options.NameRow(repeat)}. Each id is one unit with one answer.";
            _notices.Add(new Notice("repeated-ids", message).With("rows", repeats).With("id", ids[repeat]));
        }

        return [.. rows];
    }

    private void RequireSame(int row, Func<int, object?> earlier, Func<string> when)
    {
        for (var column = 0; column < units.Columns.Count; column++)
        {
            var (before, now) = (earlier(column), StoredCovariate.ValueOf(units.Columns[column], row));
            if (!Equals(before, now))
            {
                throw new InputException(
                    $"Id {UserText.Show(ids[row])} in {options.NameRow(row)} has other covariates than {when()}: {UserText.Show(units.Columns[column].Name)} "
                        + $"was {UserText.Show(before)} and is now {UserText.Show(now)}. Nothing was assigned. Give the first values again, or a new id if this is another unit."
                );
            }
        }
    }

    private int LastBatch(Ledger ledger, int arrivals)
    {
        var (design, batch) = (ledger.Design, ledger.Batch);
        var (left, leftInAll) = (ledger.PlacesLeft, design.N - ledger.Assigned);
        var mayAdvance = options.AutoAdvance ?? ledger.Settings.AutoAdvance;
        if (arrivals > left && !mayAdvance && left < leftInAll)
        {
            throw new InputException(
                $"There are {arrivals} new unit(s), but batch {batch} has {left} place(s) left. Nothing was assigned. "
                    + (left > 0 ? $"Give at most {left} and then advance" : "Advance to the next batch")
                    + ", or turn on automatic advancing."
            )
            {
                Settings = [nameof(AssignOptions.AutoAdvance)],
            };
        }

        if (arrivals > leftInAll)
        {
            throw new InputException(
                $"There are {arrivals} new unit(s), but the experiment has {leftInAll} of its {design.N} place(s) left. Nothing was assigned. "
                    + (leftInAll > 0 ? $"Give at most {leftInAll}." : "Further units need a new experiment.")
            );
        }

        while (design.PlacesOf(batch).End.Value < ledger.Assigned + arrivals)
        {
            batch++;
        }

        return batch;
    }

    private Assignment[] Draw(Ledger ledger, int[] rows, Covariates arrivals)
    {
        var assignments = new Assignment[rows.Length];
        for (int batch = ledger.Batch, done = 0; done < rows.Length; batch++)
        {
            var position = ledger.Assigned + done;
            var count = Math.Min(rows.Length - done, ledger.Design.PlacesOf(batch).End.Value - position);
            var policy = (batch == ledger.Batch ? ledger.Policies[^1] : _learned[batch]).Restore(registry);
            var (arms, probabilities) = policy.AssignArms(ledger.Seed, position, ledger.CountsIn(batch), arrivals.Slice(done, count), context);
            var byArm = Array.ConvertAll(probabilities, own => new ReadOnlyMemory<double>(own));
            for (var i = 0; i < count; i++, done++)
            {
                assignments[done] = ArmForms.Answer(ids[rows[done]], arms[i], byArm, i, batch, policy.GroupOf(position + i));
            }
        }

        return assignments;
    }
}
