using OracleFramework.Designs;
using OracleFramework.Wording;
using static System.FormattableString;

namespace OracleFramework.Planning;

/// <summary>
/// The usual power formulas, for an outcome of which only an sd or a rate is known: the t test's, with Guenther's correction,
/// and that of the score test of two rates. Shares are the arms' shares of the units, the control's first.
/// </summary>
internal sealed class AssumedNoise(PlanOptions options, SizeGoal goal)
{
    // Each step at least halves the distance to the effect.
    private const int StepsToEffect = 50;

    private const double LeastSd = 1e-100;
    private const double MostSd = 1e100;

    public static void Validate(PlanOptions options)
    {
        var (fault, setting) = options switch
        {
            { HasPilot: true } => ("A plan needs a pilot, or else the outcome's sd or its baseline rate.", nameof(options.Sd)),
            { Sd: not null, BaselineRate: not null } => ("Give the sd or the baseline rate, not both: a rate implies its sd.", nameof(options.Sd)),
            { BaselineRate: { } rate and not (> 0 and < 1) } =>
                (Invariant($"The baseline rate must lie strictly between 0 and 1, not {rate}. Write 5% as 0.05."), nameof(options.BaselineRate)),
            { BaselineRate: { } rate, Effect: { } effect } when rate + effect is < 0 or > 1 =>
                (Invariant($"A rate of {rate} cannot change by {effect}. Give the effect as a signed difference in rates."), nameof(options.Effect)),
            { PilotAsHistory: true } => ("There is no pilot to serve as the history.", nameof(options.PilotAsHistory)),
            { SizedDesign.FrameSize: not null } =>
                ("Planning for a frame needs a pilot, since only that shows which candidates are noisy.", nameof(DesignOptions.FrameSize)),
            _ => default((string?, string)),
        };
        if (fault is not null)
        {
            throw new InputException(fault) { Settings = [setting] };
        }

        Require.InRange("sd", options.Sd, LeastSd, MostSd);
        Require.SomeAndDistinct("arm", options.ArmNames.DefaultIfEmpty("").ToArray());
    }

    /// <summary>n times the variance of each comparison, when every treated arm has this effect.</summary>
    public double[] Variances(double[] shares, double effect) =>
        Array.ConvertAll(shares[1..], share => (VarianceAt(effect) / share) + (VarianceAt(0) / shares[Arm.Control]));

    /// <summary>The units at which every comparison meets the goal.</summary>
    public double Needed(double[] shares) =>
        Math.Pow(Reach(shares, options.Effect ?? 0) / (options.HalfWidth ?? options.Effect!.Value), 2) + UnitsForVariance(shares);

    /// <summary>The effect that every comparison detects. A rate moves toward 1/2, where a change is hardest to detect.</summary>
    public double Detectable(double[] shares, int units)
    {
        var (sign, effect) = (options.BaselineRate > 0.5 ? -1 : 1, 0.0);
        for (var step = 0; step < StepsToEffect; step++)
        {
            effect = sign * Reach(shares, effect) / Math.Sqrt(units - UnitsForVariance(shares));
        }

        return options.BaselineRate + effect is < 0 or > 1 || !double.IsFinite(effect)
            ? throw new InputException($"The budget's {units} units detect no change with that power.") { Settings = [nameof(DesignOptions.Budget)] }
            : effect;
    }

    public Notice Assumption()
    {
        const string Counts = "n counts units with an outcome, and takes";
        var message = options.Sd is { } sd
            ? $"{Counts} every arm's sd to be {Numbers.Significant(sd)}. An sd a tenth larger needs 21% more units, and a skewed outcome such as revenue may need more."
            : $"{Counts} the control's rate to be {Numbers.Level(options.BaselineRate!.Value)}.";
        return new Notice("assumed-noise", Findings.Plain(message));
    }

    /// <summary>By Satterthwaite's degrees of freedom for the smallest arm's comparison. A rate's variance follows from its mean, and costs none.</summary>
    private double UnitsForVariance(double[] shares)
    {
        double[] compared = [shares[Arm.Control], shares[1..].Min()];
        var unitsPerDegree = compared.Sum(share => Math.Pow(share, -3)) / Math.Pow(compared.Sum(share => 1 / share), 2);
        return options.BaselineRate is null ? goal.UnitsForT(unitsPerDegree) : 0;
    }

    private double Reach(double[] shares, double effect)
    {
        var control = shares[Arm.Control];
        double UnderNoEffect(double share) => VarianceAt(effect * share / (share + control)) * ((1 / share) + (1 / control));
        return Variances(shares, effect).Zip(shares[1..], (variance, share) => goal.Reach(variance, UnderNoEffect(share))).Max();
    }

    private double VarianceAt(double effect) =>
        options.BaselineRate + effect is { } rate ? Math.Max(0, rate * (1 - rate)) : options.Sd!.Value * options.Sd.Value;
}
