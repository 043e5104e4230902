using OracleFramework.Oracles;

namespace OracleFramework.Estimation;

/// <summary>Cross-fitted means for a trial, and how they came about.</summary>
/// <param name="Means">μ̂a for each unit.</param>
/// <param name="Folds">Each unit's group, or its fold in the first repeat.</param>
/// <param name="Fits">What each fit chose.</param>
/// <param name="Method">The model in words.</param>
internal sealed record MeanModel(ArmColumns Means, int[] Folds, IReadOnlyList<FitRecord> Fits, string Method)
{
    // A design has two groups; a column with very many is something else, and each would cost two fits.
    private const int MostGroups = 100;

    /// <summary>The same for a ratio's denominator.</summary>
    public ArmColumns? DenominatorMeans { get; private init; }

    /// <summary>Null where there is nothing to learn from but the strata, whose own means then serve.</summary>
    public static MeanModel? Fit(Strata strata, IOracle? oracle, EstimationOptions options, RunContext context, List<Notice> notices)
    {
        var trial = WithoutIdleGroup(strata.Trial);

        // Counted strata already allow for their probabilities, and an adaptive design's are a function of the covariates.
        var usesProbabilities = !strata.AreCounted && (!trial.HasCovariates || trial.Groups.IsEmpty);
        var usesBlocks = trial.HasCovariates || !strata.AreCounted;
        CovariateColumn[] columns =
        [
            .. trial.Covariates?.Columns ?? [],
            .. usesProbabilities ? Predictors.Probabilities(trial) : [],
            .. usesBlocks ? Predictors.LargeBlocks(trial) : [],
            .. trial.HasCovariates ? Predictors.Weights(trial) : [],
        ];
        if (columns.Length == 0)
        {
            return null;
        }

        var learner = trial.HasCovariates
            ? oracle ?? throw new InputException("A trial with covariates needs an oracle.")
            : OracleRegistry.Baselines.Create("strata");
        var fitting = trial with { Covariates = new Covariates(columns), Blocks = BlocksToKeepWhole(strata, notices) };
        CheckSplits(fitting, options, notices);
        var ratios = trial.Per is null ? null : new RatioFit(fitting);
        var crossFitting = new CrossFitting(fitting, learner, options, context) { Targets = ratios?.Remainders() };
        var means = crossFitting.Score().Means;
        var denominators = ratios is null
            ? null
            : new CrossFitting(fitting, learner, options, context with { Progress = null }) { Targets = Ratios.Denominators(trial) }.Score().Means;
        if (trial.HasCovariates)
        {
            notices.AddRange(crossFitting.Fits.SelectMany(fit => fit.Notes).Distinct().Select(note => new Notice("fit-note", note)));
        }

        var model = trial.HasCovariates ? learner.Name : "strata of the propensity";
        var splits = $"{crossFitting.FirstFolds.Distinct().Count()} {(trial.Groups.IsEmpty ? "folds" : "groups")}";
        var method = $"AIPW with {model}, cross-fitted over {splits}";
        return new MeanModel(ratios?.Numerators(means, denominators!) ?? means, crossFitting.FirstFolds, crossFitting.Fits, method)
        {
            DenominatorMeans = denominators,
        };
    }

    /// <summary>The means of some rows.</summary>
    public MeanModel Take(int[] rows) => this with { Means = Means.Take(rows), DenominatorMeans = DenominatorMeans?.Take(rows), Folds = Folds.Gather(rows) };

    /// <summary>The design without covariates has a single group, which splits nothing.</summary>
    private static Trial WithoutIdleGroup(Trial trial) =>
        trial.HasCovariates || trial.Groups.IsEmpty || trial.Groups.Span.ContainsAnyExcept(trial.Groups.Span[0])
            ? trial
            : trial with
            {
                Groups = default,
            };

    /// <summary>The declared blocks; or batches with fixed counts; or a covariate that turns out to be blocks.</summary>
    private static ReadOnlyMemory<int> BlocksToKeepWhole(Strata strata, List<Notice> notices)
    {
        var trial = strata.Trial;
        if (!trial.Blocks.IsEmpty || !trial.Groups.IsEmpty)
        {
            return trial.Blocks;
        }

        if (HiddenBlocks.Find(trial) is var (blocks, notice))
        {
            notices.Add(notice);
            return blocks;
        }

        return strata.Rows.Length > 1 ? trial.Batches : default;
    }

    private static void CheckSplits(Trial trial, EstimationOptions options, List<Notice> notices)
    {
        if (options.LastBatchOnly && trial.Batches.IsEmpty)
        {
            throw new InputException("Fitting on the last batch alone, as the paper preset does, needs the batch column.");
        }

        if (trial.Groups.IsEmpty)
        {
            if (!trial.Batches.IsEmpty && Partition.ByBatch(trial).Any(rows => rows.Any(row => !trial.Probabilities!.AreSameIn(row, rows[0]))))
            {
                const string Message =
                    "No group column was given. If earlier outcomes set later probabilities, random folds are not exactly unbiased; give the design's groups.";
                notices.Add(new Notice("no-groups", Message) { Settings = [nameof(TrialData.Groups)] });
            }

            return;
        }

        if (trial.Groups.Span.Gather(trial.ObservedRows()).Distinct().Count() is var groups and (< 2 or > MostGroups))
        {
            throw new InputException(
                $"Not estimable: the units with an outcome are in {groups} group(s), and cross-fitting needs 2 to {MostGroups}. "
                    + "Groups are the design's independent halves, not arms or clusters."
            );
        }

        var linked = Partition.ByLabel(Partition.Linked(trial, Predictors.SmallBlocks(trial)));
        if (linked.Any(rows => rows.Any(row => trial.Groups.Span[row] != trial.Groups.Span[rows[0]])))
        {
            throw new InputException(
                "A cluster or small block spans two groups, so the groups are not independent. Leave the group column out to get folds that keep each whole."
            );
        }

        if (options.Repeats > 1 || options.Folds is not null)
        {
            notices.Add(new Notice("folds-ignored", "The groups fix the split, so folds and repeats have no effect."));
        }
    }
}
