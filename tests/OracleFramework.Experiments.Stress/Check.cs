namespace OracleFramework.Experiments.Stress;

internal static class Check
{
    public static void That(bool holds, string promise)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"Broken promise: {promise}.");
        }
    }
}
