namespace OracleFramework.Estimation;

/// <summary>Joins the effects of several arms and outcomes in one estimate, and corrects their p-values for their number.</summary>
internal static class ComparisonFamily
{
    /// <summary>The first effect, with them all as its comparisons. Their subgroups, all together, are a second family.</summary>
    public static EffectEstimate Of(EffectEstimate[] effects)
    {
        var inSubgroups = new Queue<double>(Holm([.. effects.SelectMany(effect => effect.Subgroups).Select(subgroup => subgroup.PValue).OfType<double>()]));
        SubgroupEffect Adjust(SubgroupEffect subgroup) => subgroup.PValue is null ? subgroup : subgroup with { AdjustedPValue = inSubgroups.Dequeue() };
        var adjusted = Array.ConvertAll(effects, effect => effect with { Subgroups = [.. effect.Subgroups.Select(Adjust)] });
        var pValues = Holm(Array.ConvertAll(effects, effect => effect.PValue));
        return adjusted[0] with { Comparisons = [.. adjusted.Zip(pValues, (effect, pValue) => new EffectComparison(effect, pValue))] };
    }

    /// <summary>Holm's step-down p-values, which hold the family-wise error however the tests depend on one another.</summary>
    private static double[] Holm(double[] pValues)
    {
        var adjusted = new double[pValues.Length];
        var highest = 0.0;
        foreach (var (rank, test) in Spans.AllRows(pValues.Length).OrderBy(test => pValues[test]).Index())
        {
            adjusted[test] = highest = Math.Max(highest, Math.Min(1, (pValues.Length - rank) * pValues[test]));
        }

        return adjusted;
    }
}
