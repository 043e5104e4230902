using System.Runtime.InteropServices;

namespace OracleFramework.Estimation;

/// <summary>
/// Which rows were drawn together, and which mean each score is measured from. It is the same for every estimate of one trial.
/// A unit is a row, a cluster or a small block. It pulls the mean that it is compared with toward itself, so its distance from that mean
/// is divided by 1 − its share of it, as leaving it out would (CR3). For rows, this is the usual n − 1.
/// </summary>
internal sealed class VarianceLayout
{
    /// <summary>The centre shared by the rows that belong to no cell: all rows, or those of the strata that are taken together.</summary>
    public const int CommonCentre = 0;

    /// <summary>Smaller cells pool their degrees of freedom by arm, since Satterthwaite's formula understates them when each part has few.</summary>
    public const int LeastCellWithOwnFreedom = 10;

    // Fewer blocks would leave too few degrees of freedom, and taking their rows as independent errs on the safe side.
    private const int LeastBlocksAsUnits = 20;

    private readonly Trial _trial;

    private VarianceLayout(Trial trial, int[] centres, int[]? links, int[][] pooledStrata)
    {
        (_trial, Centres, PooledStrata) = (trial, centres, pooledStrata);
        CentreCount = centres.Max() + 1;
        HasLinkedRows = links is not null;
        Units = links is null ? Spans.AllRows(trial.Rows) : Partition.Labels(Partition.ByLabel(links), trial.Rows);
        CentreSizes = new int[CentreCount];
        for (var row = 0; row < centres.Length; row++)
        {
            CentreSizes[centres[row]] += Weight(row);
        }

        (Factors, IsLone) = LeaveOneOut();
        (PartOfUnit, Freedom) = Parts();
    }

    /// <summary>The mean that each row's score is measured from: its cell's, or the common one.</summary>
    public int[] Centres { get; }

    public int CentreCount { get; }

    /// <summary>The rows that each centre rests on.</summary>
    public int[] CentreSizes { get; }

    /// <summary>The strata that are too small to show their own noise, which comes from the spread between them.</summary>
    public int[][] PooledStrata { get; }

    /// <summary>Whether those strata are a single unit, which can then only be measured from the estimate itself.</summary>
    public bool IsLone { get; }

    public bool HasLinkedRows { get; }

    /// <summary>Each row's independent unit, from 0.</summary>
    public int[] Units { get; }

    /// <summary>What each row's distance from its centre is multiplied by.</summary>
    public double[] Factors { get; }

    /// <summary>The part of the variance that each unit adds to.</summary>
    public int[] PartOfUnit { get; }

    /// <summary>Each part's degrees of freedom.</summary>
    public double[] Freedom { get; }

    /// <summary>For arms drawn with known probabilities.</summary>
    public static VarianceLayout OfIndependentDraws(Trial trial)
    {
        var blocks = Partition.ByLabel(trial.Blocks.Span);
        return new VarianceLayout(trial, new int[trial.Rows], Partition.Linked(trial, blocks.Length >= LeastBlocksAsUnits ? blocks : []), []);
    }

    /// <summary>For fixed counts: Neyman's variance within some strata, and for the others their spread, as for matched pairs.</summary>
    public static VarianceLayout OfStrata(Trial trial, int[][] own, int[][] pooled)
    {
        var centres = new int[trial.Rows];
        foreach (var (stratum, rows) in own.Index())
        {
            var firstCell = CommonCentre + 1 + (stratum * trial.ArmCount);
            Array.ForEach(rows, row => centres[row] = firstCell + trial.Arms.Span[row]);
        }

        return new VarianceLayout(trial, centres, Partition.Linked(trial, pooled), pooled);
    }

    /// <summary>A cell's mean rests on its outcomes alone; the common one rests on every score.</summary>
    private int Weight(int row) => Centres[row] == CommonCentre || _trial.IsObserved(row) ? 1 : 0;

    /// <summary>An outcome counts for as much as its weight in the estimate. A small stratum counts by its size.</summary>
    private double SizeInPart(int row)
    {
        var isPooled = PooledStrata.Length > 0 && Centres[row] == CommonCentre;
        return isPooled || _trial.Arms.Span[row] == Arm.NotEnrolled ? 1
            : _trial.IsObserved(row) ? 1 / _trial.OwnProbability(row)
            : 0;
    }

    private (double[] Factors, bool IsLone) LeaveOneOut()
    {
        if (!HasLinkedRows)
        {
            var ofCentre = Array.ConvertAll(CentreSizes, size => Math.Sqrt(size / (size - 1.0)));
            return (ofCentre.Gather(Centres), false);
        }

        var rowsOfPiece = new Dictionary<(int Unit, int Centre), int>();
        var unitsOfCentre = new int[CentreCount];
        for (var row = 0; row < Units.Length; row++)
        {
            ref var rows = ref CollectionsMarshal.GetValueRefOrAddDefault(rowsOfPiece, (Units[row], Centres[row]), out _);
            unitsOfCentre[Centres[row]] += rows == 0 ? Weight(row) : 0;
            rows += Weight(row);
        }

        var isLone = unitsOfCentre[CommonCentre] == 1;
        if (isLone && CentreSizes[CommonCentre] == Units.Length)
        {
            throw new InputException(
                "Not estimable: the clusters and blocks link every unit into one, so the noise cannot be measured. Leave one of the two columns out."
            )
            {
                Settings = [nameof(TrialData.Clusters), nameof(TrialData.Blocks)],
            };
        }

        double Factor(int row)
        {
            var (centre, rows) = (Centres[row], (double)rowsOfPiece[(Units[row], Centres[row])]);
            return isLone && centre == CommonCentre
                ? 1 / (1 - (rows / Units.Length))
                : Math.Sqrt(1 - (1.0 / unitsOfCentre[centre])) / (1 - (rows / CentreSizes[centre]));
        }

        return (Array.ConvertAll(Spans.AllRows(Units.Length), Factor), isLone);
    }

    /// <summary>The parts are those not enrolled, each arm, the units that hold several arms, and each large cell of single rows.</summary>
    private (int[] PartOfUnit, double[] Freedom) Parts()
    {
        var arms = _trial.Arms.Span;
        var mixed = _trial.ArmCount - Arm.NotEnrolled;
        var partOfUnit = new int[Units.Max() + 1];
        Array.Fill(partOfUnit, -1);
        var sizes = new double[partOfUnit.Length];
        for (var row = 0; row < arms.Length; row++)
        {
            var centre = Centres[row];
            var hasOwnPart = centre != CommonCentre && !_trial.IsClustered && CentreSizes[centre] >= LeastCellWithOwnFreedom;
            var part = hasOwnPart ? mixed + centre : arms[row] - Arm.NotEnrolled;
            ref var known = ref partOfUnit[Units[row]];
            known = known < 0 || known == part ? part : mixed;
            sizes[Units[row]] += _trial.WeightOf(row) * SizeInPart(row);
        }

        // Where a cluster holds several arms, the arms' errors are not independent parts.
        if (partOfUnit.Contains(mixed) && PooledStrata.Length == 0)
        {
            Array.Fill(partOfUnit, mixed);
        }

        return (partOfUnit, FreedomOfParts(partOfUnit, sizes, mixed));
    }

    /// <summary>A part's effective number of units, (Σm)²/Σm² over their sizes m, less 1, and less a share for each further mean that they are measured from.</summary>
    private double[] FreedomOfParts(int[] partOfUnit, double[] sizes, int mixed)
    {
        var tallies = new Tally[mixed + CentreCount];
        for (var unit = 0; unit < sizes.Length; unit++)
        {
            tallies[partOfUnit[unit]].Add(sizes[unit]);
        }

        var isCounted = new bool[CentreCount];
        for (var row = 0; row < Units.Length; row++)
        {
            var part = partOfUnit[Units[row]];
            tallies[part].Centres +=
                isCounted[Centres[row]] ? 0
                : part == mixed ? 1.0 / _trial.ArmCount
                : 1;
            isCounted[Centres[row]] = true;
        }

        return Array.ConvertAll(tallies, tally => tally.Freedom);
    }

    private struct Tally
    {
        private int _units;
        private double _rows;
        private double _squares;

        public double Centres { get; set; }

        public readonly double Freedom =>
            _units < 2 ? 1 : Math.Max(1, ((_rows * _rows / _squares) - 1) * (_units - Math.Max(1, Centres)) / (_units - 1));

        public void Add(double size)
        {
            _units += size > 0 ? 1 : 0;
            _rows += size;
            _squares += size * size;
        }
    }
}
