using OracleFramework.Estimation;

namespace OracleFramework.Planning;

/// <summary>The units that a fit stands in for, and the share of a fold's training rows that it may draw on.</summary>
internal readonly record struct TrainingSize(int Units, double Available);

/// <summary>Cuts a pilot into folds, and gives each fold training rows like those that one group of a design would have.</summary>
internal sealed class PilotFolds
{
    // Ten folds leave a small pilot's fits nearly all its rows; a large one can spare more, and its fits cost more.
    private const int SmallPilot = 3000;
    private const int FoldsOfSmallPilot = 10;
    private const int FoldsOfLargePilot = 5;

    // Without covariates a fit costs next to nothing, and more of them show how often a small first batch misleads.
    private const int MoreFoldsWithoutCovariates = 5;

    // Training sizes a quarter apart differ little in what they teach.
    private const double RungsPerDoubling = 6;

    private readonly Trial _pilot;
    private readonly (int[] Test, int[][] OthersByArm)[] _folds;
    private readonly double _leastProbability;

    public PilotFolds(Trial pilot, long seed)
    {
        var random = new RandomSource(seed, "pilot folds");
        var smallFolds = FoldsOfSmallPilot * (pilot.HasCovariates ? 1 : MoreFoldsWithoutCovariates);
        var count = pilot.Rows <= SmallPilot ? smallFolds : FoldsOfLargePilot;

        // A lone block cannot be kept whole, since that would leave nothing to learn from.
        var isOneBlock = Partition.ByLabel(pilot.Blocks.Span).Length == 1;
        var labels = Folds.Deal(isOneBlock ? pilot with { Blocks = default } : pilot, count, random);
        int[][] rowsByArm = [.. Enumerable.Range(0, pilot.ArmCount).Select(pilot.RowsOf)];
        int[][] ShuffledOthers(int[] test) =>
            Array.ConvertAll(rowsByArm, rows => Array.FindAll(rows.Gather(random.Permutation(rows.Length)), row => labels[row] != labels[test[0]]));
        _pilot = pilot;
        _folds = [.. Partition.ByLabel(labels).Select(test => (test, ShuffledOthers(test)))];
        TrainingRows = pilot.Rows - _folds.Max(fold => fold.Test.Length);
        _leastProbability = Enumerable.Range(0, pilot.Rows).Min(pilot.OwnProbability);
    }

    public int Count => _folds.Length;

    /// <summary>The rows that every fold has to learn from.</summary>
    public int TrainingRows { get; }

    public int[] TestRows(int fold) => _folds[fold].Test;

    /// <summary>That share of the rows outside a fold, as they are.</summary>
    public Trial Others(int fold, double available) =>
        _pilot.Take([.. _folds[fold].OthersByArm.SelectMany(others => others.Take((int)Math.Ceiling(available * others.Length)))]);

    /// <summary>Rounds units to a ladder, so that nearby n share their fits. It ends where an even design wants every row available.</summary>
    public TrainingSize Rung(int units, double available)
    {
        var rung = Math.Round(Math.Pow(2, Math.Round(RungsPerDoubling * Math.Log2(units)) / RungsPerDoubling));
        var rows = available * TrainingRows;

        // A fit that the limit hardly touches is shared with those that have none.
        return new TrainingSize((int)Math.Min(rung, _pilot.ArmCount * rows), rung <= rows ? 1 : available);
    }

    /// <summary>Stands in for so many units assigned with these probabilities, as far as the pilot has the rows.</summary>
    public Trial Training(int fold, TrainingSize size, ArmColumns probabilities)
    {
        var share = (double)size.Units / (_pilot.Rows - TestRows(fold).Length);
        var kept = new List<int>();
        foreach (var (arm, others) in _folds[fold].OthersByArm.Index())
        {
            // A row's place in the shuffle is its uniform draw, so designs that are compared share all the rows that they can.
            var places = share * others.Length;
            var candidates = others.TakeWhile((_, place) => place < size.Available * others.Length && place * _leastProbability < places);
            kept.AddRange(candidates.Where((row, place) => place * _pilot.OwnProbability(row) < places * probabilities[arm, row]));
        }

        int[] chosen = [.. kept];
        double Effective(int arm, int row) => Math.Min(probabilities[arm, row], size.Available * _pilot.Probabilities![arm, row] / share);
        var effective = ArmColumns.Of(_pilot.ArmCount, arm => Array.ConvertAll(chosen, row => Effective(arm, row)));
        return _pilot.Take(chosen) with { Probabilities = effective };
    }
}
