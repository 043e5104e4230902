using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;

namespace OracleFramework.Calibration;

/// <summary>
/// Draws one trial of a cell with a feature. Only the first treated arm has an effect, only on the first outcome, and only in the first subgroup,
/// so any other that is called clear is a false finding.
/// </summary>
internal sealed class FeatureTrial(GridCell cell, long seed) : ICellTrial
{
    private const string ActiveArm = "1";
    private const string ActiveSubgroup = "0";
    private const int SubgroupCount = 6;
    private const int CandidatesPerUnit = 4;
    private const int UnitsPerArmInBlock = 2;

    private readonly RandomSource _random = new(seed, cell.ToString());

    public double? Cap => cell.Feature == Feature.Cap ? 0.99 : null;

    private int ArmCount =>
        cell.Feature switch
        {
            Feature.FourArms => 4,
            Feature.TwentyArms => 20,
            _ => 2,
        };

    private bool HasFrame => cell.Feature is Feature.Frame or Feature.AdaptiveFrame;

    public TrialData Draw(RunContext context)
    {
        var units = new List<Unit>();
        for (var group = 0; units.Count < (HasFrame ? CandidatesPerUnit : 1) * cell.N; group++)
        {
            units.AddRange(Group(group));
        }

        T[] Each<T>(Func<Unit, T> value) => [.. units.Select(value)];
        var covariates = Covariates.FromColumns(Each(unit => unit.X));
        if (cell.Feature == Feature.AdaptiveFrame)
        {
            double[] Under(int arm) => Each(unit => OutcomeOf(unit with { Arm = arm }));
            var design = new Design(cell.N, hasCovariates: true, new DesignOptions { FrameSize = units.Count });
            return design.Run(covariates, Under(0), Under(1), OracleRegistry.Baselines.Create("linear"), seed, context);
        }

        var trial = new TrialData
        {
            Covariates = covariates,
            Arms = Each(unit => unit.Arm),
            ArmNames = Labels(ArmCount),
            Outcomes = Each(OutcomeOf),
            Blocks = cell.Grouping == Grouping.Blocks ? Each(unit => unit.Group) : null,
            Clusters = cell.Grouping == Grouping.Clusters ? Each(unit => unit.Group) : null,
        };
        return cell.Feature switch
        {
            Feature.Frame => WithFrame(trial, units),
            Feature.Ratio => WithDenominators(trial, Each(unit => Denominator(unit.Arm == 1, unit.X) * Math.Exp(0.8 * _random.NextNormal()))),
            Feature.Weights => trial with { Weights = Each(unit => Weight(unit.X) * Math.Exp(0.7 * _random.NextNormal())) },
            Feature.FourOutcomes => trial with { OtherOutcomes = OtherOutcomes(units) },
            Feature.Subgroups => trial with { Subgroups = CovariateColumn.Text("subgroup", Each(unit => unit.Subgroup), Labels(SubgroupCount)) },
            _ => trial,
        };
    }

    public IEnumerable<Claim> Claims(EffectEstimate estimate) =>
        cell.Feature == Feature.Subgroups
            ? estimate.Subgroups.Select(own =>
                new Claim(own.Name == ActiveSubgroup ? Effect(estimate) : 0, (own.Estimate!.Value, own.Lower!.Value, own.Upper!.Value), null, own.AdjustedPValue!.Value)
            )
            : estimate.Comparisons.Select(own => Claim.Of(own, own is { Arm: ActiveArm, Outcome: "outcome" } ? Effect(estimate) : 0));

    private static double Denominator(bool treated, double x) => Math.Exp((treated ? 1.3 : 1) * x);

    private static double Weight(double x) => Math.Exp(1.5 * x);

    private static double Enrolment(double x) => (0.2 + (1.6 * x)) / CandidatesPerUnit;

    private static string[] Labels(int count) => [.. Enumerable.Range(0, count).Select(label => $"{label}")];

    private static TrialData WithDenominators(TrialData trial, double[] denominators) =>
        trial with
        {
            Per = CovariateColumn.Numeric("size", denominators),
            Outcomes = denominators.Select((size, row) => size * trial.Outcomes.Span[row]).ToArray(),
        };

    private double Effect(EffectEstimate estimate) =>
        cell.Feature switch
        {
            Feature.Ratio => FeatureTruth.Weighted(cell.Outcome, Denominator),
            Feature.Weights => FeatureTruth.Weighted(cell.Outcome, (_, x) => Weight(x)),
            Feature.Cap => FeatureTruth.Capped(cell.Outcome, estimate.Cap!.Value),
            _ => GridOutcomes.Effect(cell.Outcome),
        };

    private TrialData WithFrame(TrialData trial, List<Unit> units)
    {
        var enrolled = units.Select(unit => _random.NextDouble() < Enrolment(unit.X)).ToArray();
        return trial with
        {
            Enrolled = enrolled,
            Enrolment = units.Select(unit => Enrolment(unit.X)).ToArray(),
            Propensities = units.Select(_ => 0.5).ToArray(),
            Outcomes = enrolled.Select((isEnrolled, row) => isEnrolled ? trial.Outcomes.Span[row] : double.NaN).ToArray(),
        };
    }

    /// <summary>One of each other kind, without an effect.</summary>
    private CovariateColumn[] OtherOutcomes(List<Unit> units) =>
        [
            .. Enum.GetValues<Outcome>()
                .Where(kind => kind != cell.Outcome)
                .Select(kind => CovariateColumn.Numeric($"{kind}", units.Select(unit => Observed(kind, unit, isAffected: false)).ToArray())),
        ];

    private IEnumerable<Unit> Group(int group)
    {
        var (level, arm, subgroup) = (_random.NextNormal(), _random.NextInt(ArmCount), _random.NextInt(SubgroupCount));
        var size = cell.Grouping switch
        {
            Grouping.Blocks => UnitsPerArmInBlock * ArmCount,
            Grouping.Clusters => 2 + _random.NextInt(7),
            _ => 1,
        };

        // The units are independent draws, so dealing them out in turn is a random choice.
        int ArmAt(int place) => cell.Grouping == Grouping.Blocks ? (arm + place) % ArmCount : arm;
        return Enumerable.Range(0, size).Select(place => new Unit(group, level, _random.NextDouble(), ArmAt(place), subgroup));
    }

    private double OutcomeOf(Unit unit) => Observed(cell.Outcome, unit, isAffected: unit.Arm == 1 && (cell.Feature != Feature.Subgroups || unit.Subgroup == 0));

    private double Observed(Outcome kind, Unit unit, bool isAffected)
    {
        var outcome = GridOutcomes.Draw(kind, isAffected, unit.X, unit.Level, _random);
        return _random.NextDouble() < GridOutcomes.ResponseRate(cell.Loss, unit.Arm > 0, unit.X) ? outcome : double.NaN;
    }

    private readonly record struct Unit(int Group, double Level, double X, int Arm, int Subgroup);
}
