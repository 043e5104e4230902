using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Rates;
using OracleFramework.Studies;

namespace OracleFramework.Simulation;

/// <summary>Runs designs many times on a scenario, and compares their variance with the bound V*.</summary>
public sealed class SimulationStudy : Study
{
    private const string StudyKind = "simulate";
    private const int DefaultN = 2000;
    private const int MostParts = 1000;
    private const int SampleForBands = 10_000;

    // Either takes seconds: a replication with fits costs milliseconds, and one without costs microseconds.
    private const int ReplicationsWithFits = 200;
    private const int ReplicationsWithoutFits = 10_000;
    private readonly Scenario _scenario;
    private readonly SimulatedSize[] _sizes;
    private readonly Contender[] _contenders;
    private readonly SimulationOutline _outline;

    /// <summary>Checks the settings and lays out the study.</summary>
    public SimulationStudy(Scenario scenario, SimulationOptions options)
        : base(options.Replications ?? (FitsOracles(scenario, options) ? ReplicationsWithFits : ReplicationsWithoutFits), MostParts, options.Seed)
    {
        var sizes = options.N ?? [options.Design.TotalSize ?? DefaultN];
        Require.SomeAndDistinct("n", sizes);
        Require.SomeAndDistinct("design", options.Designs);
        Require.InRange("alpha", options.Alpha, 0.001, 1);
        Inference.CheckLevel(options.Level);
        History.CheckSize(options.HistorySize);
        foreach (var name in options.Designs)
        {
            Require.OneOf("design", name, DesignNames.Known);
        }

        if (FitsOracles(scenario, options))
        {
            Require.SomeAndDistinct("oracle", [.. options.Oracles.Select(oracle => oracle.Name)]);
        }

        _scenario = scenario = RepeatedTreatment.Of(scenario, options.Design.Arms ?? scenario.Arms);
        Designs = [.. sizes.Select(n => new Design(n, scenario.Dimension > 0, options.Design with { Arms = scenario.Arms }))];
        if (!(scenario.Bound(1) > 0))
        {
            throw new InputException($"Scenario '{scenario.Name}' has no noise, so there is no variance to compare.");
        }

        var (population, outcomes) = (scenario.Population, scenario.Population.Outcomes);
        _sizes = [.. Designs.Select(design => new SimulatedSize(design, population.BoundOf(design), population.LeastNoiseOf(design)))];
        var isDefaultFrame = Designs[0].HasFrame && options.Designs.SequenceEqual(new SimulationOptions().Designs);
        string[] names = isDefaultFrame ? [.. options.Designs, DesignNames.Targeted, DesignNames.Unadjusted] : [.. options.Designs];
        _contenders =
        [
            .. Designs.SelectMany(design => names.SelectMany(name => Contender.Named(name, design, options.Oracles, outcomes))),
        ];
        SimulationCell[] cells =
        [
            .. _contenders.Select(contender => new SimulationCell(
                contender.Name,
                contender.OracleName,
                [.. contender.Design.BatchSizes],
                _sizes.First(size => size.Design.N == contender.Design.N).Bound,
                TheoryOrder(contender, options)
            )),
        ];
        Covariates Sample() => new Cohort(scenario, SampleForBands, new RandomSource(Seed, "bands")).Covariates;
        var tally = SpendingTally.Of(_contenders, Designs.MaxBy(design => design.N)!, options.HistorySize, Sample);
        double[]? effects = scenario.Arms > Arm.Two ? [.. scenario.Effects] : null;
        _outline = new SimulationOutline(scenario.Name, scenario.Effect, Replications, options.Level, Seed, Designs[0].Options, cells, tally, effects);
    }

    /// <summary>The resolved low-switching design at each n.</summary>
    public IReadOnlyList<Design> Designs { get; }

    private protected override string Kind => StudyKind;

    private protected override object Outline => _outline;

    /// <summary>The result of a study from all its shards.</summary>
    public static SimulationResult Merge(IEnumerable<StudyShard> shards)
    {
        var (outline, parts) = StudyShard.Join<SimulationOutline>(StudyKind, shards);
        return outline.Summarize(Sum(parts));
    }

    /// <summary>Runs every replication. The context gives threads, cancellation and progress; the seed is the study's.</summary>
    public SimulationResult Run(RunContext? context = null) => _outline.Summarize(Sum(RunParts(1, 1, context)));

    private protected override double[] RunPart(int first, int end, RunContext context)
    {
        var totals = _outline.NewTotals();
        var excesses = new double[_contenders.Length];
        var perDesign = _contenders.Length / Designs.Count;
        for (var d = 0; d < Designs.Count; d++)
        {
            using var trial = new SimulatedTrial(_scenario, _sizes[d], _outline.Spending?.HistorySize, Seed, context);
            for (var replication = first; replication < end; replication++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                trial.Begin(replication);
                for (var cell = d * perDesign; cell < (d + 1) * perDesign; cell++)
                {
                    excesses[cell] = _outline.Add(totals, cell, trial.Run(_contenders[cell]));
                    _outline.Spending?.Add(totals, cell, trial.Log.Before(_contenders[cell].Design.Places));
                }

                _outline.AddPairs(totals, d * perDesign, perDesign, excesses);
            }
        }

        return totals;
    }

    private static bool FitsOracles(Scenario scenario, SimulationOptions options) =>
        scenario.Dimension > 0 && options.Designs.Any(name => name is DesignNames.LowSwitching or DesignNames.Balanced or DesignNames.Targeted);

    private double? TheoryOrder(Contender contender, SimulationOptions options)
    {
        var (design, declared) = (contender.Design, contender.Oracle?.DeclaredRates(_scenario.Dimension));
        return contender.Name != DesignNames.LowSwitching || !design.IsPlain || options.HistorySize is not null ? null
            : !design.HasCovariates ? Math.Pow(design.N, -1 + (1.0 / design.BatchSizes.Count))
            : (options.Alpha ?? declared?.Alpha, options.Design.Beta ?? declared?.Beta) is ({ } alpha, { } beta)
                ? RateImplication.Of(alpha, beta, design.N, design.BatchSizes.Count).ExcessOrder
            : null;
    }
}
