using System.Numerics.Tensors;
using OracleFramework.Designs;

namespace OracleFramework.Planning;

/// <summary>Each pilot row's probability of each arm, averaged over the batches that a fit learns from.</summary>
/// <param name="Probabilities">Those probabilities, as <see cref="PilotSpending.Allocate"/> scales them.</param>
/// <param name="IsEven">Whether all those batches are random samples at equal shares.</param>
/// <param name="HasEqualArms">Whether they keep equal shares, whomever they enrol.</param>
internal sealed record Exposure(ArmColumns Probabilities, bool IsEven, bool HasEqualArms)
{
    public static Exposure Even(int arms, int rows)
    {
        var probabilities = ArmColumns.Zeros(arms, rows);
        probabilities.Fill(FixedAllocation.Even(arms).Shares);
        return new Exposure(probabilities, IsEven: true, HasEqualArms: true);
    }

    /// <summary>Of the batches that start within some places, given the exposure of each batch so far.</summary>
    public static Exposure Over(Range places, Design design, IReadOnlyList<Exposure> batches)
    {
        var (included, units) = (BatchesIn(places, design), UnitsIn(places, design));
        var mean = ArmColumns.Zeros(design.Arms, batches[0].Probabilities.Rows);
        foreach (var batch in included)
        {
            for (var arm = 0; arm < design.Arms; arm++)
            {
                TensorPrimitives.MultiplyAdd(batches[batch - 1].Probabilities[arm], (double)design.BatchSizes[batch - 1] / units, mean[arm], mean[arm]);
            }
        }

        return new Exposure(mean, included.All(batch => batches[batch - 1].IsEven), included.All(batch => batches[batch - 1].HasEqualArms));
    }

    /// <summary>The units enrolled from some places, which with a frame are candidates.</summary>
    public static int UnitsIn(Range places, Design design) => BatchesIn(places, design).Sum(batch => design.BatchSizes[batch - 1]);

    private static int[] BatchesIn(Range places, Design design) =>
        [.. Enumerable.Range(1, design.BatchCount).Where(batch => design.StartOf(batch) >= places.Start.Value && design.StartOf(batch) < places.End.Value)];
}
