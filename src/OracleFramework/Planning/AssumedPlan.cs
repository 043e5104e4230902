using OracleFramework.Designs;
using OracleFramework.Studies;

namespace OracleFramework.Planning;

/// <summary>
/// A plan without a pilot. The adaptive design is sized as if it found every arm equally noisy,
/// so it is credited only with what its shares gain from costs and from a control that several arms share.
/// </summary>
internal sealed class AssumedPlan
{
    private readonly PlanOptions _options;
    private readonly SizeGoal _goal;
    private readonly AssumedNoise _noise;

    public AssumedPlan(PlanOptions options)
    {
        (_options, _goal) = (options, new SizeGoal(options));
        _noise = new AssumedNoise(options, _goal);
    }

    public PlanResult Result()
    {
        var (even, adaptive) = (Solve(_options.EvenDesign), Solve(_options.SizedDesign));
        PlannedDesign[] results =
        [
            Describe(DesignNames.Unadjusted, even, even),
            Describe(DesignNames.Balanced, even, even),
            Describe(DesignNames.LowSwitching, adaptive, even),
        ];
        var isBetter = _options.IsForBudget ? results[^1].DetectableEffect < results[0].DetectableEffect : CostOf(adaptive) < CostOf(even);
        var (planned, design) = isBetter && results[^1].AgainstUnadjusted.IsWorthwhile ? (results[^1], adaptive) : (results[0], even);
        return new PlanResult(_options, _goal)
        {
            TargetStandardError = _options.IsForBudget ? Math.Sqrt(planned.UnitVariance / planned.N) : _goal.TargetError,
            Results = results,
            RecommendedDesign = planned.Design,
            Design = design,
            Notices = [.. PlanChecks.OfLimits(results, planned, _options), _noise.Assumption()],
        };
    }

    private static double[] SharesIn(Design design, int batch) =>
        new Spending(design.Costs, design.FloorOf(batch), PerCandidate: null).Allocate(PilotSpending.EqualNoise(design.Arms, rows: 1)).Sums();

    /// <summary>The estimate weights the batches by their size, so their shares count by their harmonic mean.</summary>
    private static double[] SharesOf(Design design) =>
        Array.ConvertAll(Spans.AllRows(design.Arms), arm => design.N / Batches(design).Sum(batch => design.SizeOf(batch) / SharesIn(design, batch)[arm]));

    private static int[] UnitsByArm(Design design)
    {
        int[] CountsIn(int batch) => ExactCounts.Rounded(SharesIn(design, batch), design.SizeOf(batch), design.Options.Floor ?? 0).Counts;
        return Batches(design).Select(CountsIn).Aggregate((sums, counts) => [.. sums.Zip(counts, (sum, count) => sum + count)]);
    }

    private static double CostOf(Design design) => design.CostOf(UnitsByArm(design));

    /// <summary>Before the counts are rounded.</summary>
    private static double UnitCost(Design design) =>
        Batches(design).Sum(batch => design.SizeOf(batch) * SharesIn(design, batch).Select((share, arm) => share * design.Costs[arm]).Sum()) / design.N;

    private static IEnumerable<int> Batches(Design design) => Enumerable.Range(1, design.BatchCount);

    /// <summary>A small design's floors hold it nearest to equal shares, so the search goes up from what a vast one's shares need.</summary>
    private Design Solve(DesignOptions settings)
    {
        if (_options.IsForBudget)
        {
            return WithinBudget(settings with { Budget = null });
        }

        Design ForSharesOf(Design known)
        {
            var shares = SharesOf(known);
            var step = shares.Max() - shares.Min() < 1.0 / Design.MostUnits ? known.Arms : 1;
            var units = Math.Max(_noise.Needed(shares), Math.Round(SizeGoal.LeastInArm / shares.Min()));
            return SizeSearch.Feasible(_goal.Whole(step * Math.Ceiling(units / step)), hasCovariates: false, settings);
        }

        var design = ForSharesOf(new Design(Design.MostUnits, hasCovariates: false, settings));
        while (_noise.Needed(SharesOf(design)) > design.N)
        {
            design = ForSharesOf(design);
        }

        return design;
    }

    /// <summary>Only one batch has a cost that is known beforehand, unless every unit costs the same.</summary>
    private Design WithinBudget(DesignOptions settings)
    {
        var budget = _options.Design.Budget!.Value;
        if (Costs.Of(settings.Costs, _options.Arms).AreEqual)
        {
            return new Design(_goal.Units!.Value, hasCovariates: false, settings);
        }

        Design At(int n) => new(n, hasCovariates: false, settings with { Batches = 1 });
        var design = At(int.CreateSaturating(budget / UnitCost(At(_goal.Units!.Value))));
        while (CostOf(design) > budget)
        {
            design = At(design.N - 1);
        }

        return design;
    }

    private PlannedDesign Describe(string name, Design design, Design even)
    {
        var shares = SharesOf(design);
        var effect = _options.IsForBudget ? _noise.Detectable(shares, design.N) : _options.Effect ?? 0;
        var detectable = _options.IsForBudget ? Math.Abs(effect) : default(double?);
        double CostOfPrecision(Design of) => _noise.Variances(SharesOf(of), effect).Sum() * UnitCost(of);

        // Rounded, so that equal shares in several batches save exactly nothing.
        const int Digits = 12;
        var saving = new Saving(Math.Round(CostOfPrecision(design) / CostOfPrecision(even), Digits), logError: 0, even.N);
        return new PlannedDesign
        {
            Design = name,
            Oracle = Contender.NoOracle,
            N = design.N,
            NLower = design.N,
            NUpper = design.N,
            Enrolled = _goal.CountsCost ? design.N : null,
            Cost = _goal.CountsCost ? CostOf(design) : null,
            DetectableEffect = detectable,
            DetectableEffectLower = detectable,
            DetectableEffectUpper = detectable,
            BatchSizes = design.BatchSizes,
            UnitsByArm = UnitsByArm(design),
            UnitVariance = _noise.Variances(shares, effect).Max(),
            AgainstUnadjusted = saving,
            AgainstBalanced = saving,
        };
    }
}
