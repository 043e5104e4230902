using MathNet.Numerics.Distributions;
using OracleFramework.Designs;

namespace OracleFramework.Planning;

/// <summary>Turns a variance into the n that meets a plan's goal, or into the effect that its budget detects.</summary>
internal sealed class SizeGoal
{
    /// <summary>Below twenty units in an arm, intervals are unreliable.</summary>
    public const int LeastN = 40;

    // A larger error comes from one outlier, which has already raised the variance; allowing for it too would count it twice.
    private const double MostLogError = 0.5;

    private readonly double _z;
    private readonly double? _zOfPower;

    public SizeGoal(PlanOptions options)
    {
        _z = Normal.InvCDF(0, 1, (1 + options.Level) / 2);
        _zOfPower = options.HalfWidth is null ? Normal.InvCDF(0, 1, options.Power) : null;
        TargetError = options.HalfWidth / _z ?? Math.Abs(options.Effect ?? double.NaN) / (_z + _zOfPower!.Value);
        Units = options.SizedDesign.UnitsInBudget;
        CountsCost = options.Frame is not null || options.Design is not { FrameSize: null, Costs: null, Budget: null };
    }

    /// <summary>NaN when a budget is the only goal.</summary>
    public double TargetError { get; }

    /// <summary>The n that the budget buys, when that is the only goal.</summary>
    public int? Units { get; }

    /// <summary>Whether the plan speaks of money or candidates at all.</summary>
    public bool CountsCost { get; }

    // So many more units pay for estimating the variance.
    private double UnitsForVariance => _z * _z / 2;

    /// <summary>The standard error that <see cref="Units"/> give, at n times this variance.</summary>
    public double ErrorAt(double unitVariance) => Math.Sqrt(unitVariance / (Units!.Value - UnitsForVariance));

    /// <summary>The effect that <see cref="Units"/> detect.</summary>
    public double Detectable(double unitVariance) => (_z + _zOfPower!.Value) * ErrorAt(unitVariance);

    /// <summary>The n that gives the target standard error.</summary>
    public int Needed(PilotVariance variance) => Needed(Allowance(variance) * variance.Value);

    public int Needed(double unitVariance)
    {
        var n = Math.Ceiling((unitVariance / TargetError / TargetError) + UnitsForVariance);
        return n <= Design.MostUnits
            ? Math.Max(LeastN, (int)n)
            : throw new InputException(
                $"The goal needs more than {Design.MostUnits} units. Check that the effect or half-width is in the outcome's units."
            );
    }

    /// <summary>The factor on n that allows for what the pilot does not know of the variance.</summary>
    public double Allowance(PilotVariance variance) => (1 + variance.UnseenShare) * ForMeanPower(Math.Min(variance.LogError, MostLogError));

    /// <summary>
    /// Too few units lose more power than too many gain. If the estimated sd over the true one has mean m and variance v, an effect of
    /// k planned standard errors has a mean power of Φ((km − z)/√(1 + k²v)), which is solved for k.
    /// </summary>
    private double ForMeanPower(double logError)
    {
        if (_zOfPower is not { } zOfPower)
        {
            return 1;
        }

        // No k reaches a power so high that zOfPower²·v passes m², so v is held to half of that.
        var v = Math.Min(logError * logError / 4, 1 / (1 + (2 * zOfPower * zOfPower)));
        var m = Math.Sqrt(1 - v);
        var leading = (m * m) - (zOfPower * zOfPower * v);
        var k = ((m * _z) + (zOfPower * Math.Sqrt(leading + (v * _z * _z)))) / leading;
        return Math.Pow(k / (_z + zOfPower), 2);
    }
}
