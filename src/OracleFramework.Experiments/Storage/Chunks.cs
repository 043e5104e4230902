namespace OracleFramework.Experiments.Storage;

/// <summary>Cuts candidates into the runs that share a row of the store. A reader takes runs of any length.</summary>
internal static class Chunks
{
    // With the most covariates that a store holds, a row is then 66 MB, well within SQLite's limit.
    private const int Candidates = 8192;

    public static Range[] Of(int candidates) =>
        [.. Enumerable.Range(0, (candidates + Candidates - 1) / Candidates).Select(chunk => At(chunk * Candidates, candidates))];

    private static Range At(int start, int candidates) => start..Math.Min(candidates, start + Candidates);
}
