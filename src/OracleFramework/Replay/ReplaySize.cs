using OracleFramework.Designs;
using static System.FormattableString;

namespace OracleFramework.Replay;

/// <summary>Works out how large an experiment a past trial can replay.</summary>
internal sealed class ReplaySize(Trial past, DesignOptions options, int historyRows)
{
    // An n at which any valid options give a design, so that they can be checked before n is known.
    private const int AmpleN = 1_000_000;

    // The search goes down in this many steps to a halving or so, which finds the largest n to within 0.05%.
    private const int SearchSteps = 2000;

    private readonly int _rows = past.Rows - historyRows;
    private readonly double _leastProbability = RejectionSampler.LeastProbability(past);

    private string RowsLeft => historyRows > 0 ? $"{Math.Max(0, _rows)} rows outside the history" : $"{_rows} rows";

    /// <summary>The design at the wanted n, or else at the largest. An n beyond what the trial supports is refused.</summary>
    public (Design Design, int Largest) Choose(int? n)
    {
        var wanted = n ?? options.TotalSize;
        if (options.FrameSize is { } candidates)
        {
            return OfFrame(wanted, candidates);
        }

        var given = new Design(wanted ?? AmpleN, past.HasCovariates, options);
        var largest = Largest();
        var fits =
            wanted is null ? largest > 0
            : options.BatchSizes is null ? wanted <= largest
            : Supports(given);
        if (fits)
        {
            return (wanted is null ? Supported(largest)! : given, Math.Max(largest, wanted ?? 0));
        }

        var fault =
            largest == 0
                ? $"The trial's {RowsLeft} are too few to replay this design."
                : $"n = {wanted} is more than the trial's {RowsLeft} support; the largest n is {largest}.";
        var rowsPerUnit = RejectionSampler.RowsPerUnit(given, given.BatchCount, _leastProbability);
        throw new InputException(
            Invariant($"{fault} No row is used twice, and with a logged probability as low as {_leastProbability:0.###} a unit can take {rowsPerUnit:0.#} rows.")
        );
    }

    /// <summary>A random sample of the frame must find enough rows of each arm.</summary>
    private (Design Design, int Largest) OfFrame(int? wanted, int candidates)
    {
        var largest = (int)Math.Min(candidates, Math.Round(past.ArmCount * _leastProbability * candidates));
        var fault =
            wanted is null ? "With a frame, give the number to enrol or the budget."
            : candidates > _rows ? $"A frame of {candidates} is more than the trial's {RowsLeft}."
            : wanted > largest && wanted <= candidates
                ? Invariant($"n = {wanted} is too many: with a logged probability as low as {_leastProbability:0.###}, a frame of {candidates} supports {largest}.")
            : null;
        return fault is null
            ? (new Design(wanted!.Value, past.HasCovariates, options), largest)
            : throw new InputException(fault) { Settings = [nameof(ReplayOptions.N), nameof(DesignOptions.FrameSize)] };
    }

    private int Largest()
    {
        var n = (int)(past.ArmCount * _leastProbability * _rows);
        while (n > 0 && Supported(n) is null)
        {
            n -= Math.Max(1, n / SearchSteps);
        }

        return n;
    }

    private bool Supports(Design design) => RejectionSampler.Supports(_rows, _leastProbability, design, historyRows > 0);

    private Design? Supported(int n)
    {
        try
        {
            var scheduled = options with { Budget = null, BatchSizes = null, Batches = options.BatchSizes?.Count ?? options.Batches };
            var design = new Design(n, past.HasCovariates, scheduled);
            return Supports(design) ? design : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
