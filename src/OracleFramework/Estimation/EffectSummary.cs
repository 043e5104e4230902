namespace OracleFramework.Estimation;

/// <summary>The figures that go with an effect, all from the same scores.</summary>
internal sealed class EffectSummary(Scores scores, double level)
{
    private const int MostSubgroups = 1000;

    // Nearer to 0 than this many standard errors, a ratio's interval is not close to symmetric, or not even bounded.
    private const double LeastZOfDenominator = 4;

    public Inference Effect { get; } = scores.Effect(level);

    private TrialData Data => scores.Data;

    public ArmSummary Arm(bool treated)
    {
        var rows = Data.Treated.Span.RowsEqualTo(treated);
        var moments = Moments.Of(Data.Outcomes.Span.Gather(rows));
        double? squaredError = scores.Batches is null ? rows.Average(row => scores.Residual(row) * scores.Residual(row)) : null;
        return new ArmSummary(scores.Contrast(treated ? 1 : 0, treated ? 0 : 1, level))
        {
            N = rows.Length,
            Sd = moments.Sd,
            HeldOutRmse = squaredError is { } error ? Math.Sqrt(error) : null,
            HeldOutR2 = moments.Variance > 0 ? 1 - (squaredError / moments.Variance) : null,
        };
    }

    public Inference? Lift()
    {
        var control = scores.Contrast(0, 1, level);
        var size = Math.Abs(control.Estimate);
        if (size <= LeastZOfDenominator * control.StandardError)
        {
            return null;
        }

        var linearised = scores.Contrast(1 / size, -(1 + (Effect.Estimate / control.Estimate)) / size, level);
        return new Inference(Effect.Estimate / size, linearised.StandardError, linearised.DegreesOfFreedom, level);
    }

    public double UnadjustedStandardError()
    {
        if (scores.Batches is not null)
        {
            return Effect.StandardError;
        }

        var oneProbability = !Data.Propensities.Span.ContainsAnyExcept(Data.Propensities.Span[0]);
        return (oneProbability ? BatchScoring.Score(Data with { Batches = default }) : Scores.WithArmMeans(Data)).Effect(level).StandardError;
    }

    public double? BalancedStandardError()
    {
        if (!Data.Clusters.IsEmpty)
        {
            return null;
        }

        var sum = scores.Batches is { } batches
            ? batches.Moments.Sum(batch => 2.0 * (batch.Treated.Count + batch.Control.Count) * (batch.Treated.Variance + batch.Control.Variance))
                / Data.Rows
            : Enumerable.Range(0, Data.Rows).Sum(row => scores.VarianceTermUnder(row, 0.5, Effect.Estimate)) / (Data.Rows - 1);
        return Math.Sqrt(sum / Data.Rows);
    }

    public SubgroupEffect[] Subgroups(bool propensityIsKnown)
    {
        if (Data.Subgroups is not { } column)
        {
            return [];
        }

        var parts = Partition.ByLabel(column.Codes.Span);
        return parts.Length <= MostSubgroups
            ?
            [
                .. parts
                    .Select(rows =>
                        Subgroup(column.IsMissing(rows[0]) ? "(missing)" : column.Labels[column.Codes.Span[rows[0]]], rows, propensityIsKnown)
                    )
                    .OrderBy(subgroup => subgroup.Name, StringComparer.Ordinal),
            ]
            : throw new InputException(
                $"The subgroup column '{column.Name}' has {parts.Length} values; at most {MostSubgroups} are allowed. Bin it first."
            );
    }

    private SubgroupEffect Subgroup(string name, int[] rows, bool propensityIsKnown)
    {
        try
        {
            var notes = new List<string>();
            var own = scores.Take(rows);
            TrialPreparation.RequireTwoInEachArm(own.Data);
            notes.AddRange(propensityIsKnown && scores.Batches is null ? RandomizationChecks.OfCount(own.Data) : []);

            // Randomization is often stratified by subgroup, so an assumed probability is the subgroup's own share.
            own = scores.Batches is null
                ? propensityIsKnown
                    ? own
                    : own with
                    {
                        Data = TrialPreparation.WithPropensities(own.Data with { Propensities = default }, []),
                    }
                : BatchScoring.Score(own.Data.Take(BatchScoring.UsableRows(own.Data, notes)));
            notes.AddRange(TrustChecks.Of(own));
            return new SubgroupEffect(name, own.Data.Rows, own.Effect(level)) { Note = notes.Count > 0 ? string.Join(" ", notes) : null };
        }
        catch (InputException notEstimable)
        {
            return new SubgroupEffect(name, rows.Length, null) { Note = notEstimable.Message };
        }
    }
}
