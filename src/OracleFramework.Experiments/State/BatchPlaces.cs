using OracleFramework.Designs;

namespace OracleFramework.Experiments.State;

/// <summary>Where a design's batches lie among the positions.</summary>
internal static class BatchPlaces
{
    /// <summary>The number of places in batches 1 to <paramref name="batch"/>.</summary>
    public static int EndOf(this Design design, int batch) => design.BatchSizes.Take(batch).Sum();
}
