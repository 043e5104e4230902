using MathNet.Numerics.Statistics;
using OracleFramework.Oracles;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Designs;

/// <summary>A <see cref="NoiseProfile"/>, and how it does on the rows that it was learned from.</summary>
/// <param name="Profile">The profile.</param>
/// <param name="Sizes">The size of each row's held-out residual, with the largest few trimmed.</param>
/// <param name="Factors">The profile's common shape at each row, fitted without it.</param>
internal sealed record ProfileFit(NoiseProfile Profile, double[] Sizes, double[] Factors)
{
    // An oracle has its own guard against a false pattern, so only held-out residuals that go against its shape take trust away.
    private static readonly TrustRamp NotContradicted = new(NoEvidence: -2, FullEvidence: 0);

    // Until the shape is beyond doubt, some of the budget is spread evenly, since too few units cost far more than too many.
    private const double EvenPart = 0.1;
    private static readonly TrustRamp BeyondDoubt = new(NoEvidence: 3, FullEvidence: 6);

    /// <summary>Without covariates there is no shape, and the residuals are from each arm's mean.</summary>
    public static ProfileFit WithoutShape(LearnedAllocation shares, Trial rows)
    {
        var moments = ArmMoments.Of(rows);
        var means = Array.ConvertAll(rows.Arms.ToArray(), arm => moments[arm].Mean);
        return new ProfileFit(new NoiseProfile(shares), SizesOf(rows, means), Array.ConvertAll(means, _ => 1.0));
    }

    /// <summary>Fits the arms together. Only a design with a frame has a use for their common shape.</summary>
    public static ProfileFit Of(LearnedAllocation shares, Trial rows, Design design, IOracle oracle, RunContext context)
    {
        var task = PooledModel.TaskOf(rows, context);
        var pooled = new PooledModel(oracle.Train(task), rows.ArmCount);
        var (means, ownSds) = pooled.Model.HeldOut(oracle, task);
        var sizes = SizesOf(rows, means);
        var profile = new NoiseProfile(shares, pooled);
        if (!design.HasFrame)
        {
            return new ProfileFit(profile, sizes, Array.ConvertAll(sizes, _ => 1.0));
        }

        var fitted = pooled.Sds(rows.Covariates!, context);
        var sums = fitted.RowSums();
        var weights = Array.ConvertAll(Spans.AllRows(rows.Rows), row => 1 / rows.OwnProbability(row));
        var scale = sums.Zip(weights, (sum, weight) => sum * weight).Sum() / weights.Sum();

        // Leaving a row out moves every arm's sd there as it moves that of its own arm.
        var heldOut = Array.ConvertAll(Spans.AllRows(rows.Rows), row =>
            fitted[rows.Arms.Span[row], row] is > 0 and var own ? sums[row] * ownSds[row] / own : sums[row]
        );
        var weight = design.Options.Shrink == true ? WeightAt(Agreement(rows, heldOut, sizes)) : 1;
        profile = sums.Min() < sums.Max() ? profile with { Weight = weight, Scale = scale } : profile;
        return new ProfileFit(profile, sizes, Array.ConvertAll(heldOut, profile.Factor));
    }

    private static double WeightAt(double t) => ((1 - EvenPart) * NotContradicted.At(t)) + (EvenPart * BeyondDoubt.At(t));

    /// <summary>
    /// Most residuals of a skewed outcome only repeat μ̂, and would flatter a σ̂ that follows it.
    /// So where the outcomes lie nearer to their median than to μ̂, distances from the median take their place.
    /// </summary>
    private static double[] SizesOf(Trial rows, double[] means)
    {
        var outcomes = rows.Outcomes.ToArray();
        var (events, median) = (Events.In(outcomes), outcomes.Median());
        double[][] choices = [Array.ConvertAll(outcomes, outcome => outcome - median), [.. outcomes.Zip(means, (outcome, mean) => outcome - mean)]];
        var residuals = choices.MinBy(distances => distances.Sum(Math.Abs))!;
        return Array.TrueForAll(residuals, residual => residual == 0) ? residuals : ResidualSizes.Of(residuals, heaviness: 1, events).Values;
    }

    /// <summary>A t statistic for the residuals growing with the held-out shape, within each arm.</summary>
    private static double Agreement(Trial rows, double[] heldOut, double[] sizes)
    {
        var arms = rows.Arms.ToArray();
        double[] WithinArms(double[] values)
        {
            var roots = Array.ConvertAll(values, Math.Sqrt);
            var means = Spans.MeansBy(arms, rows.ArmCount, roots);
            return [.. roots.Select((root, row) => root - means[arms[row]])];
        }

        return Correlation.Pearson(WithinArms(heldOut), WithinArms(sizes)) * Math.Sqrt(rows.Rows);
    }
}
