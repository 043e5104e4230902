namespace OracleFramework.Estimation;

/// <summary>The effect in each subgroup: the whole trial's means and response rates, with the subgroup's own levels, counts and variance.</summary>
internal sealed class SubgroupAnalysis(Trial given, Strata whole, MeanModel? model, double[]? responseRates)
{
    private const int MostSubgroups = 1000;

    /// <summary>Each treated arm's effects, in order of name.</summary>
    public ILookup<int, SubgroupEffect> Effects(Looks looks) =>
        Parts()
            .OrderBy(part => part.Name, StringComparer.Ordinal)
            .SelectMany(part => given.TreatedArms.Zip(Effects(part.Name, part.Rows, looks)))
            .ToLookup(effect => effect.First, effect => effect.Second);

    private IEnumerable<(string Name, int[] Rows)> Parts()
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
        return parts.Select(rows => (NameOf(rows[0]), rows));
    }

    private SubgroupEffect[] Effects(string name, int[] rows, Looks looks)
    {
        try
        {
            // Randomization is often stratified by subgroup, so counting gives each its own share where that is all there is to go by.
            var notices = new List<Notice>();
            var own = whole.Trial.Take(rows) with { Covariates = null };
            var strata = Strata.Of(own, prefersCounts: true, notices);
            notices.AddRange(strata.AreCounted || given.Probabilities is null ? [] : RandomizationChecks.OfCounts(own.Enrolled()));

            var kept = rows.Gather(strata.Kept);
            var rates = strata.Trial.HasLoss || !strata.AreCounted ? responseRates?.Gather(kept) : null;
            var scores = Ratios.Score(strata, model?.Take(kept), rates, notices, isPart: true);
            var shapes = ResidualShapes.Of(scores);
            notices.AddRange(TrustChecks.Of(scores, shapes));
            var (units, note) = (strata.Trial.ObservedRows().Length, notices.Count > 0 ? string.Join(" ", notices.Messages()) : null);
            return [.. given.TreatedArms.Select(arm => new SubgroupEffect(name, units, Comparison.Of(scores, arm, shapes).Effect(looks)) { Note = note })];
        }
        catch (InputException notEstimable)
        {
            return [.. given.TreatedArms.Select(_ => new SubgroupEffect(name, rows.Count(whole.Trial.IsObserved), null) { Note = notEstimable.Message })];
        }
    }
}
