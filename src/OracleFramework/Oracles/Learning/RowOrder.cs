namespace OracleFramework.Oracles.Learning;

/// <summary>The order in which learners see the training rows.</summary>
internal static class RowOrder
{
    /// <summary>Sorts the rows by content, then shuffles them, so that folds and subsamples do not depend on the order of the input.</summary>
    public static int[] Random(FeatureMatrix features, double[] targets, long seed, List<string> notes)
    {
        var random = new RandomSource(seed, "row order");
        var direction = new double[features.Columns];
        random.FillNormal(direction);
        var keys = new double[targets.Length];
        var sorted = new int[targets.Length];
        for (var row = 0; row < keys.Length; row++)
        {
            var values = features.Row(row);

            // The outcome only breaks ties, so its round-off in other units rarely reorders anything.
            var key = 1e-5 * targets[row];
            for (var j = 0; j < values.Length; j++)
            {
                key += direction[j] * values[j];
            }

            (keys[row], sorted[row]) = (key, row);
        }

        Array.Sort(keys, sorted);
        if (LooksCopied(features, targets, sorted))
        {
            notes.Add(
                "Many training rows are exact copies of others. Unless the outcome has no noise, the fit is overconfident and its sd too small; remove the copies."
            );
        }

        return sorted.Gather(random.Permutation(sorted.Length));
    }

    /// <summary>Whether many rows repeat another's covariates, nearly always with its outcome too, although outcomes vary widely. Holding one out then hides nothing.</summary>
    private static bool LooksCopied(FeatureMatrix features, double[] targets, int[] sorted)
    {
        int repeats = 0,
            copies = 0;
        for (var i = 1; i < sorted.Length; i++)
        {
            var repeated = features.Row(sorted[i]).SequenceEqual(features.Row(sorted[i - 1]));
            (repeats, copies) = (repeats + (repeated ? 1 : 0), copies + (repeated && targets[sorted[i]] == targets[sorted[i - 1]] ? 1 : 0));
        }

        var distinct = sorted.Length - repeats;
        return copies >= sorted.Length / 5 && distinct > 10 && repeats - copies < distinct / 10 && targets.Distinct().Count() > (distinct / 10) + 2;
    }
}
