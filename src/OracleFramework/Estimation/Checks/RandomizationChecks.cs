using static System.FormattableString;

namespace OracleFramework.Estimation;

/// <summary>Signs that the arms were not drawn with the stated, or assumed, probabilities.</summary>
internal static class RandomizationChecks
{
    /// <summary>The chance that a check fires on a sound trial. There are several, and together they must stay under 1%.</summary>
    public const double AlarmLevel = 0.001;

    private const string CountAdvice = "Check that it is the probability of the treated arm, and that no rows were lost.";

    private const string CountAdviceForSeveral = "Check each arm's probability, and that no rows were lost.";

    private const string SharesAdvice =
        "If the share treated differed between its values, the result is biased: name it as the block, or give each unit's real probability. "
        + "If instead it was measured after treatment, leave it out.";

    private const string TimingAdvice =
        "It may have been measured after treatment; adjusting for it then hides the effect, so leave it out and go by the unadjusted estimate. "
        + "Otherwise the probabilities depended on it, or rows were lost selectively.";

    /// <summary>A notice for each arm whose count is far from what known probabilities predict.</summary>
    public static IEnumerable<Notice> OfCounts(Trial trial)
    {
        if (trial.Probabilities is null)
        {
            return [];
        }

        var (units, noun) = (trial.IndependentUnits(), trial.IsClustered ? "clusters" : "units");
        var advice = trial.ArmCount == Arm.Two ? CountAdvice : CountAdviceForSeveral;
        return trial.CheckedArms.SelectMany(arm => OfCount(CountCheck.Of(units, arm), trial, arm, noun, "the given propensity predicts", advice));
    }

    /// <summary>The level for a test that is made once for each of the trial's checked arms.</summary>
    public static double AlarmLevelByArm(Trial trial) => AlarmLevel / trial.CheckedArms.Length;

    public static IEnumerable<Notice> OfCount(CountCheck check, Trial trial, int arm, string units, string predicts, string advice)
    {
        if (check.PValue < AlarmLevelByArm(trial))
        {
            var place = trial.ArmCount == Arm.Two ? trial.NameOf(arm) : $"in arm {trial.NameOf(arm)}";
            var mismatch = Invariant($"{check.Count} {units} are {place} where {predicts} {check.Expected:0}");
            yield return new Notice("split-mismatch", $"{mismatch}, a split that chance gives less than once in 1,000 trials. {advice}")
                .With("arm", arm)
                .With("count", check.Count)
                .With("expected", check.Expected)
                .With("pValue", check.PValue);
        }
    }

    /// <summary>A notice for the columns that look like strata with their own shares, and one for those that look like consequences of the arm.</summary>
    public static IEnumerable<Notice> OfBalance(Trial trial)
    {
        CovariateColumn[] unbalanced = [.. Unbalanced(trial)];
        var fewValued = Array.FindAll(unbalanced, column => Partition.Codes(column, Association.MostCodes) is not null);
        return
        [
            .. Imbalance(fewValued, SharesAdvice, nameof(TrialData.Blocks), nameof(TrialData.Propensities)),
            .. Imbalance(unbalanced.Except(fewValued), TimingAdvice, nameof(TrialData.Covariates)),
        ];
    }

    /// <summary>The covariates, or the subgroups or weights, that predict the arm beyond the probabilities, which the trial must have.</summary>
    public static IEnumerable<CovariateColumn> Unbalanced(Trial trial)
    {
        if (!trial.HasCovariates && trial.Subgroups is null && trial.Weights.IsEmpty)
        {
            return [];
        }

        var units = trial.IndependentUnits();
        var columns = (units.Covariates?.Columns ?? []).Concat(Predictors.Weights(units)).Append(units.Subgroups).OfType<CovariateColumn>().ToArray();
        var tests = new List<ColumnTest>();
        foreach (var association in trial.CheckedArms.Select(arm => Association.WithArm(units, arm)))
        {
            foreach (var column in columns)
            {
                var (levels, trend) = association.PValues(column);
                tests.AddRange([new ColumnTest(column, levels), new ColumnTest(column, trend)]);
            }
        }

        var applied = tests.Count(test => test.PValue < 1);
        return tests.Where(test => test.PValue * Math.Max(1, applied) < AlarmLevel).Select(test => test.Column).DistinctBy(column => column.Name);
    }

    public static IEnumerable<Notice> Imbalance(IEnumerable<CovariateColumn> columns, string advice, params string[] settings)
    {
        if (columns.Select(column => column.Name).ToArray() is [_, ..] names)
        {
            var message = $"The arms differ in {NoticeLists.Quoted(names)} far more than chance allows. {advice}";
            yield return new Notice("covariate-imbalance", message) { Settings = settings }.With("covariates", names);
        }
    }

    private sealed record ColumnTest(CovariateColumn Column, double PValue);
}
