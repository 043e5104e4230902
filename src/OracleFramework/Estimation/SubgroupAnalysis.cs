namespace OracleFramework.Estimation;

/// <summary>The effect in each subgroup: the whole trial's means and response rates, with the subgroup's own levels, counts and variance.</summary>
internal sealed class SubgroupAnalysis(Trial given, Strata whole, MeanModel? model, double[]? responseRates)
{
    private const int MostSubgroups = 1000;

    public SubgroupEffect[] Effects(int arm, Looks looks)
    {
        if (whole.Trial.Subgroups is not { } column)
        {
            return [];
        }

        var parts = Partition.ByLabel(column.Codes.Span);
        if (parts.Length > MostSubgroups)
        {
            throw new InputException(
                $"The subgroup column '{column.Name}' has {parts.Length} values; at most {MostSubgroups} are allowed. Bin it first."
            );
        }

        string NameOf(int row) => column.IsMissing(row) ? "(missing)" : column.Labels[column.Codes.Span[row]];
        return [.. parts.Select(rows => Effect(NameOf(rows[0]), rows, arm, looks)).OrderBy(subgroup => subgroup.Name, StringComparer.Ordinal)];
    }

    private SubgroupEffect Effect(string name, int[] rows, int arm, Looks looks)
    {
        try
        {
            // Randomization is often stratified by subgroup, so counting gives each its own share where that is all there is to go by.
            var notices = new List<Notice>();
            var own = whole.Trial.Take(rows) with { Covariates = null };
            var strata = Strata.Of(own, prefersCounts: true, notices);
            notices.AddRange(strata.AreCounted || given.Probabilities is null ? [] : RandomizationChecks.OfCounts(own.Enrolled()));

            var kept = rows.Gather(strata.Kept);
            var scores = Scoring.Score(
                strata,
                model?.Means.Take(kept),
                strata.Trial.HasLoss || !strata.AreCounted ? responseRates?.Gather(kept) : null,
                isPart: true
            );
            var shapes = ResidualShapes.Of(scores);
            notices.AddRange(TrustChecks.Of(scores, shapes));
            return new SubgroupEffect(name, strata.Trial.ObservedRows().Length, Comparison.Of(scores, arm, shapes).Effect(looks))
            {
                Note = notices.Count > 0 ? string.Join(" ", notices.Messages()) : null,
            };
        }
        catch (InputException notEstimable)
        {
            return new SubgroupEffect(name, rows.Count(whole.Trial.IsObserved), null) { Note = notEstimable.Message };
        }
    }
}
