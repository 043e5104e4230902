namespace OracleFramework.Estimation;

/// <summary>The descriptive figures that go with an estimate, all from its own scores.</summary>
internal sealed class EffectSummary(Trial given, Strata strata, MeanModel? model, ArmScores scores)
{
    private Trial Trial => scores.AsMeasured;

    public string Method()
    {
        var weighting =
            !strata.AreCounted ? "inverse-probability-weighted "
            : strata.Rows.Length == 1 ? ""
            : Trial.Blocks.IsEmpty ? "batch-weighted "
            : "block-weighted ";
        var measure = (Trial.Per is null ? "" : ", as ratios of sums") + (Trial.Weights.IsEmpty ? "" : ", with sampling weights");
        return (model?.Method ?? $"{weighting}difference in means") + measure + Scope() + (Trial.IsClustered ? ", with errors by cluster" : "");
    }

    public ArmSummary OfArm(int arm, Inference mean)
    {
        var rows = Trial.ObservedRowsOf(arm);
        var outcomes = Trial.Outcomes.Span.Gather(rows);
        var moments = Moments.Of(outcomes);
        var adjusted = given.HasCovariates ? model : null;
        double? squaredError = adjusted is null ? null : rows.Average(row => Math.Pow(Trial.Outcomes.Span[row] - adjusted.Means[arm, row], 2));
        return new ArmSummary(mean)
        {
            N = rows.Length,
            Missing = given.LostIn(arm),
            Sd = moments.Sd,
            Events = Events.In(outcomes),
            HeldOutRmse = squaredError is { } error ? Math.Sqrt(error) : null,
            HeldOutR2 = moments.Variance > 0 ? 1 - (squaredError / moments.Variance) : null,
            Model = adjusted?.Fits.First(fit => fit.Arm == arm).Description,
        };
    }

    /// <summary>The error of the same estimator had every arm had the same chance. Null where the rows cannot be reweighted one by one.</summary>
    public double? BalancedStandardError(int arm, double effect)
    {
        if (scores.Layout.HasLinkedRows || (model is not null && !Trial.Blocks.IsEmpty))
        {
            return null;
        }

        var enrolment = (double)Trial.EnrolledRows().Length / Trial.Rows;
        var evenShare = enrolment / Trial.ArmCount;
        if (model is null && strata.AreCounted)
        {
            var terms = Variance.UnitTerms(scores.Values(Contrast.Effect(arm)), scores.Layout);
            return Math.Sqrt(terms.Select((term, row) => term * Trial.OwnProbability(row) / evenShare).Sum());
        }

        var unitVariance = Enumerable.Range(0, Trial.Rows).Sum(row => scores.VarianceTermUnder(row, evenShare, arm, effect, enrolment)) / (Trial.Rows - 1);
        return Math.Sqrt(unitVariance / Trial.Rows);
    }

    /// <summary>Neyman's variance leaves out how the effect differs between blocks; the spread between blocks takes it in.</summary>
    private string Scope()
    {
        if (Trial.Blocks.IsEmpty)
        {
            return Trial.HasFrame ? $", for all {Trial.Rows} candidates" : "";
        }

        var isFromSpread = strata.AreCounted
            ? scores.Layout.PooledStrata.Length == strata.Rows.Length
            : scores.Layout.HasLinkedRows && !Trial.IsClustered;
        var scope = isFromSpread ? "a population of such blocks" : "these blocks, not for others like them";
        return $", in {Trial.Blocks.ToArray().Distinct().Count()} blocks; the interval is for {scope}";
    }
}
