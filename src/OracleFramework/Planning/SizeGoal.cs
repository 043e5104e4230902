using MathNet.Numerics.Distributions;
using OracleFramework.Designs;

namespace OracleFramework.Planning;

/// <summary>Turns a comparison's variance into the n that meets a plan's goal, or into the effect that its budget detects.</summary>
internal sealed class SizeGoal
{
    /// <summary>With fewer units in an arm, intervals are unreliable.</summary>
    public const int LeastInArm = 20;

    // A larger error comes from one outlier, which has already raised the variance; allowing for it too would count it twice.
    private const double MostLogError = 0.5;

    private readonly int _arms;
    private readonly double _z;
    private readonly double? _zOfPower;

    public SizeGoal(PlanOptions options)
    {
        // Tests share the error rate, as in Bonferroni's method; the estimate's Holm correction has at least that power. Intervals do not share it.
        _arms = options.Arms;
        Significance = (1 - options.Level) / (options.HalfWidth is null ? _arms - 1 : 1);
        _z = Normal.InvCDF(0, 1, 1 - (Significance / 2));
        _zOfPower = options.HalfWidth is null ? Normal.InvCDF(0, 1, options.Power) : null;
        TargetError = options.HalfWidth / _z ?? Math.Abs(options.Effect ?? double.NaN) / (_z + _zOfPower!.Value);
        Units = options.SizedDesign.UnitsInBudget;
        CountsCost = options.Frame is not null || options.Design is not { FrameSize: null, Costs: null, Budget: null };
    }

    public int LeastN => LeastInArm * _arms;

    /// <summary>The two-sided error rate of each comparison.</summary>
    public double Significance { get; }

    /// <summary>NaN when a budget is the only goal.</summary>
    public double TargetError { get; }

    /// <summary>The n that the budget buys, when that is the only goal.</summary>
    public int? Units { get; }

    /// <summary>Whether the plan speaks of money or candidates at all.</summary>
    public bool CountsCost { get; }

    // At equal shares a comparison has two arms' units as its degrees of freedom.
    private double UnitsForVariance => UnitsForT(unitsPerDegree: _arms / 2.0);

    /// <summary>So many more units pay for estimating the variance, as a t test needs more than a z test.</summary>
    public double UnitsForT(double unitsPerDegree) => unitsPerDegree * _z * _z / 2;

    /// <summary>The detectable effect, or else the half-width, times √n. A test of rates takes its critical value from their variance under no effect.</summary>
    public double Reach(double unitVariance, double underNoEffect) => (_z * Math.Sqrt(underNoEffect)) + ((_zOfPower ?? 0) * Math.Sqrt(unitVariance));

    /// <summary>The standard error that <see cref="Units"/> give, at n times this variance.</summary>
    public double ErrorAt(double unitVariance) => Math.Sqrt(unitVariance / (Units!.Value - UnitsForVariance));

    /// <summary>The effect that <see cref="Units"/> detect.</summary>
    public double Detectable(double unitVariance) => (_z + _zOfPower!.Value) * ErrorAt(unitVariance);

    /// <summary>The n that gives the target standard error.</summary>
    public int Needed(PilotVariance variance) => Whole((Allowance(variance) * variance.Value / TargetError / TargetError) + UnitsForVariance);

    /// <summary>The comparison that needs the most units, and so sets a design's size.</summary>
    public PilotVariance Hardest(PilotVariance variance) => variance.Comparisons.MaxBy(each => Allowance(each) * each.Value)!;

    /// <summary>Rounds units up to an n that can be planned.</summary>
    public int Whole(double units)
    {
        var n = Math.Ceiling(units);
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
