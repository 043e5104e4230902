using OracleFramework.Designs;

namespace OracleFramework.Studies;

/// <summary>
/// The further totals of a study with costs, a frame or history, which follow its own: each cell's units and cost, and then whom one cell favours.
/// Shards store it, so it is a format.
/// </summary>
/// <param name="Cells">The study's number of cells.</param>
/// <param name="Costs">The cost of a unit in each arm.</param>
/// <param name="HistorySize">The rows of history, if any.</param>
/// <param name="Bands">The covariates' bands; none without a frame.</param>
/// <param name="ShownCell">The cell whose enrolment is tallied by those bands; negative if there is none.</param>
internal sealed record SpendingTally(int Cells, double[] Costs, int? HistorySize, CovariateBands[] Bands, int ShownCell)
{
    private const int TotalsPerCell = 2;

    internal int Width => (TotalsPerCell * Cells) + Targeting.Width(Bands);

    /// <summary>Null for the paper's setting, which has nothing more to tally.</summary>
    public static SpendingTally? Of(Contender[] contenders, Design design, int? historySize, Func<Covariates> population)
    {
        if (!design.HasFrame && design.Options.Costs is null && historySize is null)
        {
            return null;
        }

        var shown = Array.FindIndex(contenders, contender => contender.Name == DesignNames.LowSwitching && contender.Design.N == design.N);
        CovariateBands[] bands = design.HasFrame && shown >= 0 ? Targeting.BandsOf(population()) : [];
        return new SpendingTally(contenders.Length, design.Costs.ToArray(), historySize, bands, shown);
    }

    /// <summary>Counts by the probabilities. With a frame that is exact, and without one it leaves out the luck of the draws.</summary>
    public void Add(double[] totals, int cell, Trial trial)
    {
        var own = totals.AsSpan(^Width);
        var units = trial.Probabilities!.Sums();
        own[TotalsPerCell * cell] += units.Sum();
        own[(TotalsPerCell * cell) + 1] += units.Zip(Costs, (count, cost) => count * cost).Sum();
        if (cell == ShownCell && Bands.Length > 0)
        {
            Targeting.Add(Bands, own[(TotalsPerCell * Cells)..], trial);
        }
    }

    public double TotalUnits(double[] totals, int cell) => totals[totals.Length - Width + (TotalsPerCell * cell)];

    public double TotalCost(double[] totals, int cell) => totals[totals.Length - Width + (TotalsPerCell * cell) + 1];

    public EnrolmentDriver[]? Favoured(double[] totals) => Bands.Length == 0 ? null : Targeting.Drivers(Bands, totals.AsSpan(^Targeting.Width(Bands)));
}
