using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;

namespace OracleFramework.Calibration;

/// <summary>
/// Draws one trial of a cell. Without structure the adaptive split is the product's own design. That design assigns no blocks or clusters,
/// so with them the treated share instead rises with the group's level, from about a fifth to four fifths.
/// </summary>
internal sealed class GridTrial(GridCell cell, long seed) : ICellTrial
{
    private readonly RandomSource _random = new(seed, cell.ToString());

    public double? Cap => null;

    public IEnumerable<Claim> Claims(EffectEstimate estimate) => [Claim.Of(estimate.Comparisons[0], GridOutcomes.Effect(cell.Outcome))];

    public TrialData Draw(RunContext context)
    {
        var units = new List<Unit>();
        for (var group = 0; units.Count < cell.N; group++)
        {
            units.AddRange(Group(group));
        }

        var covariates = Covariates.FromColumns([.. units.Select(unit => unit.X)]);
        if (cell is { Split: Split.Adaptive, Grouping: Grouping.None })
        {
            double[] Under(bool treated) => [.. units.Select(unit => OutcomeOf(unit, treated))];
            return new Design(cell.N, hasCovariates: true).Run(covariates, Under(false), Under(true), OracleRegistry.Baselines.Create("linear"), seed, context);
        }

        int[] groups = [.. units.Select(unit => unit.Group)];
        var isBlocked = cell.Grouping is Grouping.Pairs or Grouping.Blocks;
        return new TrialData
        {
            Covariates = covariates,
            Treated = units.Select(unit => unit.Treated).ToArray(),
            Outcomes = units.Select(unit => OutcomeOf(unit, unit.Treated)).ToArray(),
            Propensities = isBlocked ? null : units.Select(unit => unit.Propensity).ToArray(),
            Blocks = isBlocked ? groups : null,
            Clusters = cell.Grouping == Grouping.Clusters ? groups : null,
        };
    }

    private Unit[] Group(int group)
    {
        var level = _random.NextNormal();
        var third = level < -0.43 ? 0 : level < 0.43 ? 1 : 2;
        var propensity = cell.Split switch
        {
            Split.Even => 0.5,
            Split.OneInTen => 0.1,
            _ => 0.2 + (0.3 * third),
        };
        var (size, treated) = (cell.Grouping, cell.Split) switch
        {
            (Grouping.Pairs, Split.Even) => (2, 1),
            (Grouping.Pairs, Split.OneInTen) => (10, 1),
            (Grouping.Pairs, _) => new[] { (4, 1), (2, 1), (4, 3) }[third],
            (Grouping.Blocks, Split.Even) => (8, 4),
            (Grouping.Blocks, Split.OneInTen) => (20, 2),
            (Grouping.Blocks, _) => (8, 2 + (2 * third)),
            _ => WholeGroup(propensity),
        };

        // The units are independent draws, so treating the first of them is a random choice.
        return [.. Enumerable.Range(0, size).Select(place => new Unit(group, level, _random.NextDouble(), place < treated, propensity))];
    }

    private (int Size, int Treated) WholeGroup(double propensity)
    {
        var size = cell.Grouping == Grouping.Clusters ? 2 + _random.NextInt(7) : 1;
        return (size, _random.NextDouble() < propensity ? size : 0);
    }

    private double OutcomeOf(Unit unit, bool treated)
    {
        var outcome = GridOutcomes.Draw(cell.Outcome, treated, unit.X, unit.Level, _random);
        return _random.NextDouble() < GridOutcomes.ResponseRate(cell.Loss, treated, unit.X) ? outcome : double.NaN;
    }

    private readonly record struct Unit(int Group, double Level, double X, bool Treated, double Propensity);
}
