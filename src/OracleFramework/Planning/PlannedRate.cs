using OracleFramework.Estimation;
using OracleFramework.Oracles.Learning;
using static System.FormattableString;

namespace OracleFramework.Planning;

/// <summary>
/// A two-valued outcome's variance follows its rate, so each treated arm of the pilot is moved to the planned rate by changing some of its
/// outcomes, chosen at random. Means, policies and variances are then all learned from the experiment that is being planned.
/// </summary>
internal sealed class PlannedRate
{
    private const int StepsToEffect = 30;

    // A planned rate stays this far inside the outcome's range, so that its arm still varies.
    private const double MostOfRange = 0.99;

    private readonly TwoValues _values;
    private readonly double _planned;
    private readonly double[] _reached;

    private PlannedRate(Trial pilot, TwoValues values, double planned, long seed)
    {
        (_values, _planned) = (values, planned);
        var random = new RandomSource(seed, "planned rate");
        Pilot = pilot.TreatedArms.Aggregate(pilot, (moved, arm) => Moved(moved, arm, random));
        _reached = Array.ConvertAll(Spans.AllRows(pilot.ArmCount), arm => MeanOf(Pilot, arm));
    }

    /// <summary>The pilot with its treated arms at the planned rate, to within one outcome.</summary>
    public Trial Pilot { get; }

    /// <summary>Null unless an effect is planned on an outcome with two values.</summary>
    public static PlannedRate? Of(Trial pilot, double? effect, long seed, List<Notice> notices)
    {
        if (effect is null || TwoValues.Of(pilot.Outcomes.Span) is not { } values)
        {
            return null;
        }

        var (control, piloted) = (MeanOf(pilot, Arm.Control), pilot.TreatedArms.Average(arm => MeanOf(pilot, arm)));
        var planned = control + effect.Value;
        if (planned < values.Low || planned > values.High)
        {
            var range = Invariant($"the outcome's range of {values.Low} to {values.High}");
            var fault = Invariant($"The control mean is {control:G3}, so an effect of {effect} would leave {range}.");
            throw new InputException($"{fault} Give the effect as a signed difference in means.");
        }

        var (whose, onAverage) = pilot.ArmCount == Arm.Two ? ("The", "") : ("Each", " on average");
        var message = Invariant($"{whose} treated arm's variance is taken at the planned mean of {planned:G3}; the pilot's was {piloted:G3}{onAverage}.");
        notices.Add(new Notice("planned-rate", message).With("planned", planned).With("piloted", piloted));
        return new PlannedRate(pilot, values, planned, seed);
    }

    /// <summary>
    /// The effect that a budget detects without covariates, toward the middle of the outcome's range, where effects are hardest to detect.
    /// Null unless the outcome has two values.
    /// </summary>
    public static double? EffectWithin(SizeGoal goal, Trial pilot)
    {
        if (TwoValues.Of(pilot.Outcomes.Span) is not { } values)
        {
            return null;
        }

        var (control, effect) = (MeanOf(pilot, Arm.Control), 0.0);
        var toFarEnd = (2 * control < values.Low + values.High ? values.High : values.Low) - control;
        for (var step = 0; step < StepsToEffect; step++)
        {
            var treated = step == 0 ? (values.Low + values.High) / 2 : control + effect;
            var size = goal.Detectable(pilot.ArmCount * (VarianceAt(values, control) + VarianceAt(values, treated)));
            effect = Math.CopySign(Math.Min(size, MostOfRange * Math.Abs(toFarEnd)), toFarEnd);
        }

        return effect;
    }

    /// <summary>Takes the treated rows' variance terms the rest of the way, which is less than one outcome.</summary>
    public void Rescale(double[] terms)
    {
        foreach (var arm in Pilot.TreatedArms)
        {
            var factor = VarianceAt(_reached[arm]) > 0 ? VarianceAt(_planned) / VarianceAt(_reached[arm]) : 1;
            Array.ForEach(Pilot.RowsOf(arm), row => terms[row] *= factor);
        }
    }

    /// <summary>Each row's influence on the terms' mean. The planned rate moves with the control rows, and not with the treated ones.</summary>
    public double[] Influence(double[] terms)
    {
        var logSlope = VarianceAt(_planned) > 0 ? (_values.Low + _values.High - (2 * _planned)) / VarianceAt(_planned) : 0;
        var slopes = new double[Pilot.ArmCount];
        foreach (var arm in Pilot.TreatedArms)
        {
            slopes[arm] = -logSlope * Pilot.RowsOf(arm).Sum(row => terms[row]) / terms.Length;
            slopes[Arm.Control] -= slopes[arm];
        }

        double OnRate(int row, int arm) => slopes[arm] * (Pilot.Outcomes.Span[row] - _reached[arm]) / Pilot.OwnProbability(row);
        return [.. terms.Select((term, row) => term + OnRate(row, Pilot.Arms.Span[row]))];
    }

    private static double MeanOf(Trial trial, int arm) => ArmScores.WithArmMeans(trial).Means[arm, 0];

    private static double VarianceAt(TwoValues values, double mean) => Math.Max(0, (mean - values.Low) * (values.High - mean));

    private double VarianceAt(double mean) => VarianceAt(_values, mean);

    private Trial Moved(Trial pilot, int arm, RandomSource random)
    {
        var (outcomes, treated) = (pilot.Outcomes.ToArray(), pilot.RowsOf(arm));
        var totalWeight = treated.Sum(row => 1 / pilot.OwnProbability(row));
        var mean = MeanOf(pilot, arm);
        var (from, to) = _planned > mean ? (_values.Low, _values.High) : (_values.High, _values.Low);
        var movable = Array.FindAll(treated.Gather(random.Permutation(treated.Length)), row => outcomes[row] == from);

        // An arm that is left with one value has no variance to rescale, so one row always stays, and one moves if all are alike.
        foreach (var (moved, row) in movable.SkipLast(1).Index())
        {
            var next = mean + ((to - from) / pilot.OwnProbability(row) / totalWeight);
            var areAlike = moved == 0 && movable.Length == treated.Length;
            if (Math.Abs(next - _planned) >= Math.Abs(mean - _planned) && !areAlike)
            {
                break;
            }

            (outcomes[row], mean) = (to, next);
        }

        return pilot with { Outcomes = outcomes };
    }
}
