namespace OracleFramework.Designs;

/// <summary>The cost of a unit in each arm. Totals are decimal, so that round-off never takes one past a budget.</summary>
internal sealed class Costs
{
    public const double Least = 1e-6;
    public const double Most = 1e12;

    private readonly double[] _byArm;

    private Costs(double[] byArm) => (_byArm, Mean, AreEqual) = (byArm, byArm.Average(), byArm.Distinct().Count() == 1);

    /// <summary>The cost of a unit at equal shares.</summary>
    public double Mean { get; }

    public bool AreEqual { get; }

    public double this[int arm] => _byArm[arm];

    /// <summary>Checks the given costs. Without any, a unit costs 1.</summary>
    public static Costs Of(IReadOnlyList<double>? given, int arms)
    {
        double[] costs = [.. given ?? Enumerable.Repeat(1.0, arms)];
        if (costs.Length != arms)
        {
            throw new InputException($"There are {arms} arms but {costs.Length} cost(s). Give one for each arm, the control's first.");
        }

        foreach (var cost in costs)
        {
            Require.InRange("A cost must be positive: each", cost, Least, Most);
        }

        return new Costs(costs);
    }

    public double[] ToArray() => [.. _byArm];

    /// <summary>The mean cost, for every arm.</summary>
    public Costs Averaged() => new(Array.ConvertAll(_byArm, _ => Mean));

    public decimal Total(IEnumerable<int> unitsByArm) => unitsByArm.Select((units, arm) => units * (decimal)_byArm[arm]).Sum();

    /// <summary>What these probabilities cost in expectation.</summary>
    public double Expected(ArmColumns probabilities) => probabilities.Sums().Select((units, arm) => units * _byArm[arm]).Sum();

    /// <summary>What so many units cost at equal shares.</summary>
    public decimal AtEqualShares(int units) => Total(_byArm.Select(_ => units)) / _byArm.Length;

    /// <summary>The units that a budget buys at equal shares.</summary>
    public int UnitsFor(double budget)
    {
        Require.InRange("budget", budget, Least, Most * Design.MostUnits);
        var units = Math.Floor(budget / Mean) > Design.MostUnits ? int.MaxValue : (decimal)budget * _byArm.Length / Total(_byArm.Select(_ => 1));
        return (int)units;
    }
}
