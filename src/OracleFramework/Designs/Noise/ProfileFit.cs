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
    // Trust in the shape rises between these t statistics. They are low because an oracle has its own guard against a false pattern.
    private const double NoEvidence = 0;
    private const double FullEvidence = 2;

    // Some of the budget is always spread evenly, since too few units cost far more than too many.
    private const double MostWeight = 0.9;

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
        var weight = design.Options.Shrink == true ? MostWeight * Trust(rows, heldOut, sizes) : 1;
        profile = sums.Min() < sums.Max() ? profile with { Weight = weight, Scale = scale } : profile;
        return new ProfileFit(profile, sizes, Array.ConvertAll(heldOut, profile.Factor));
    }

    /// <summary>Where most outcomes are one value, their residuals only repeat μ̂, so distances from that value take their place.</summary>
    private static double[] SizesOf(Trial rows, double[] means)
    {
        var outcomes = rows.Outcomes.ToArray();
        var events = Events.In(outcomes);
        double? usual = 2 * events < outcomes.Length ? outcomes.Median() : null;
        double[] residuals = [.. outcomes.Zip(means, (outcome, mean) => outcome - (usual ?? mean))];
        return Array.TrueForAll(residuals, residual => residual == 0) ? residuals : ResidualSizes.Of(residuals, heaviness: 1, events).Values;
    }

    /// <summary>From how clearly the residuals grow with the held-out shape, within each arm.</summary>
    private static double Trust(Trial rows, double[] heldOut, double[] sizes)
    {
        var arms = rows.Arms.ToArray();
        double[] WithinArms(double[] values)
        {
            var roots = Array.ConvertAll(values, Math.Sqrt);
            var means = Spans.MeansBy(arms, rows.ArmCount, roots);
            return [.. roots.Select((root, row) => root - means[arms[row]])];
        }

        var t = Correlation.Pearson(WithinArms(heldOut), WithinArms(sizes)) * Math.Sqrt(rows.Rows);
        return t > NoEvidence ? Math.Min(1, (t - NoEvidence) / (FullEvidence - NoEvidence)) : 0;
    }
}
