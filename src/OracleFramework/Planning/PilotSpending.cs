using OracleFramework.Designs;

namespace OracleFramework.Planning;

/// <summary>Spends a design's budget on pilot rows, as it would on the candidates that they stand for.</summary>
internal static class PilotSpending
{
    private const int MostSteps = 8;
    private const double Accuracy = 1e-4;

    /// <summary>The share of the candidates that a random sample enrols; 1 without a frame.</summary>
    public static double SampledShare(Design design) => (double)design.N / design.Places;

    /// <summary>Each row's probabilities over <see cref="SampledShare"/>, so that a random sample's sum to 1 with or without a frame.</summary>
    public static ArmColumns Allocate(Design design, int batch, ArmColumns sds, double[] weights)
    {
        var floor = design.FloorOf(batch, isInformed: true);
        if (design.Budget / design.Places is not { } wanted)
        {
            return new Spending(design.Costs, floor, PerCandidate: null).Allocate(sds);
        }

        // Spending counts every row alike, so its budget is moved until the weighted rows spend the real one. The floor stays where it was.
        double RandomChance(double budget) => Math.Min(1, budget / design.Costs.Mean);
        for (var (step, budget) = (1, wanted); ; step++)
        {
            var spending = new Spending(design.Costs, floor * RandomChance(wanted) / RandomChance(budget), budget) { HasEqualArms = design.HasEqualArms };
            var probabilities = spending.Allocate(sds);
            var spent = design.Costs.Expected(probabilities.Times(weights)) / weights.Sum();
            if (Math.Abs((spent / wanted) - 1) < Accuracy || step == MostSteps)
            {
                return probabilities.Times(Array.ConvertAll(weights, _ => 1 / SampledShare(design)));
            }

            budget *= wanted / spent;
        }
    }

    /// <summary>The relative sds of rows about which nothing is known. They favour a control that several arms share.</summary>
    public static ArmColumns EqualNoise(int arms, int rows)
    {
        var sds = ArmColumns.Zeros(arms, rows);
        NoiseProfile.Flat(arms).Allocate(Covariates.None(rows), sds, context: null);
        return sds;
    }

    /// <summary>What each row costs in expectation.</summary>
    public static double[] CostOfEach(Costs costs, ArmColumns probabilities) =>
        Array.ConvertAll(Spans.AllRows(probabilities.Rows), row => Enumerable.Range(0, probabilities.Arms).Sum(arm => costs[arm] * probabilities[arm, row]));
}
