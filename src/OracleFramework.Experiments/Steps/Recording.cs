using OracleFramework.Experiments.State;

namespace OracleFramework.Experiments.Steps;

/// <summary>Records outcomes, all or none.</summary>
internal static class Recording
{
    // The estimator's own limit. An outcome beyond it would block every later fit.
    private const double Largest = 1e150;

    private const string ExactText = "Ids are exact text, so check its spelling, case and leading zeros";
    private const string OnlyEnrolled = "Only those who were enrolled have an arm, so leave the others out, or leave their outcomes blank";

    public static RecordResult Append(Ledger ledger, IReadOnlyList<string> ids, ReadOnlyMemory<double> outcomes, RecordOptions options)
    {
        if (ids.Count != outcomes.Length)
        {
            throw new InputException($"There are {ids.Count} ids but {outcomes.Length} outcomes; give one for each id.");
        }

        InputException Refusal(int row, string fault, string wayOut, params string[] settings) =>
            new($"Id {UserText.Show(ids[row])} in {options.NameRow(row)} {fault}. Nothing was recorded. {wayOut}.") { Settings = settings };
        var firstRows = new Dictionary<int, int>();
        var changes = new List<KeyValuePair<int, double>>();
        var (blank, corrected) = (0, 0);
        for (var row = 0; row < ids.Count; row++)
        {
            UserText.RequireId(ids[row], row, options.NameRow);
            var value = outcomes.Span[row];
            if (ledger.PositionOf(ids[row]) is not { } position)
            {
                // A file that lists every candidate has blanks for those who were not enrolled.
                var place = ledger.Frame?.PlaceOf(ids[row]);
                if (place is not null && double.IsNaN(value))
                {
                    blank++;
                    continue;
                }

                var (fault, wayOut) = WhyNoUnit(ledger, place);
                throw Refusal(row, fault, wayOut);
            }

            var stored = ledger.OutcomeAt(position);
            if (double.IsNaN(value))
            {
                blank++;
            }
            else if (Math.Abs(value) > Largest)
            {
                throw Refusal(row, $"has the outcome {UserText.Show(value)}", "Give a number between -1e150 and 1e150");
            }
            else if (!firstRows.TryAdd(position, row))
            {
                if (firstRows[position] is var first && outcomes.Span[first] != value)
                {
                    throw Refusal(
                        row,
                        $"has the outcome {UserText.Show(value)}, but {UserText.Show(outcomes.Span[first])} in {options.NameRow(first)}",
                        "Keep one of the two"
                    );
                }
            }
            else if (value != stored)
            {
                if (!double.IsNaN(stored) && !options.Correct)
                {
                    throw Refusal(
                        row,
                        $"has the outcome {UserText.Show(value)}, but {UserText.Show(stored)} is already recorded",
                        "To replace it and keep the old value on file, record it as a correction",
                        nameof(RecordOptions.Correct)
                    );
                }

                corrected += double.IsNaN(stored) ? 0 : 1;
                changes.Add(new(position, value));
            }
        }

        ledger.AppendOutcomes(changes);
        var recorded = changes.Count - corrected;
        return new RecordResult
        {
            Recorded = recorded,
            Corrected = corrected,
            Blank = blank,
            Unchanged = ids.Count - blank - changes.Count,
            Pending = ledger.Pending - recorded,
        };
    }

    private static (string Fault, string WayOut) WhyNoUnit(Ledger ledger, int? placeInFrame) =>
        placeInFrame is null
            ? ($"is unknown: it {(ledger.Frame is null ? "was never assigned" : "is not in the frame, and so was not enrolled")}", ExactText)
            : ($"is a candidate who {(placeInFrame < ledger.Filled ? "was not enrolled" : "is not enrolled so far")}", OnlyEnrolled);
}
