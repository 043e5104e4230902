namespace OracleFramework.Designs;

/// <summary>Rows from before an experiment. They only train its σ̂ and μ̂ and are never scored, so a wrong history costs variance and no bias.</summary>
public sealed record History
{
    // An oracle learns nothing from ten rows or fewer.
    internal const int LeastRows = 20;

    /// <summary>The name of the covariate that carries the history's μ̂ into the estimate.</summary>
    public static string MeanColumn => "history_mean";

    /// <summary>Each row's outcome. Rows with NaN are not used.</summary>
    public required ReadOnlyMemory<double> Outcomes { get; init; }

    /// <summary>The experiment's covariates, for each row.</summary>
    public Covariates? Covariates { get; init; }

    /// <summary>Each row's arm, with 0 the control. Left empty, the rows inform every arm alike.</summary>
    public ReadOnlyMemory<int> Arms { get; init; }

    internal static void CheckSize(int? rows) => Require.InRange("history-size", rows, LeastRows, Design.MostUnits);

    /// <summary>The rows with an outcome, as a trial at fixed shares; with one arm if theirs are unknown.</summary>
    internal Trial ToTrial(Design design)
    {
        Validate(design);
        var trial = new Trial
        {
            ArmCount = Arms.IsEmpty ? 1 : design.Arms,
            Arms = Arms.IsEmpty ? new int[Outcomes.Length] : Arms,
            Outcomes = Outcomes,
            Covariates = design.HasCovariates ? Covariates : null,
        };
        trial = trial.Take(trial.ObservedRows());
        var counts = trial.CountByArm(Spans.AllRows(trial.Rows));
        if (trial.Rows < LeastRows || counts.Min() < ExactCounts.LeastInArm)
        {
            throw new InputException(
                $"The history has {string.Join(" + ", counts)} row(s) with an outcome. It needs {LeastRows}, and two in each arm if it names the arms."
            );
        }

        var shares = ArmColumns.Zeros(trial.ArmCount, trial.Rows);
        shares.Fill(Array.ConvertAll(counts, count => (double)count / trial.Rows));
        return trial with { Probabilities = shares };
    }

    private void Validate(Design design)
    {
        var rows = Outcomes.Length;
        var fault =
            design.HasCovariates && Covariates is not { Columns.Count: > 0 } ? "lacks the experiment's covariates"
            : !design.HasCovariates && Arms.IsEmpty ? "has neither covariates nor arms, so it can teach this design nothing. Give its arms"
            : (Covariates?.Rows ?? rows) != rows || (!Arms.IsEmpty && Arms.Length != rows) ? "needs covariates and an arm for each of its outcomes"
            : Arms.Span.ContainsAnyExceptInRange(Arm.Control, design.Arms - 1) ? $"has an arm outside 0 to {design.Arms - 1}"
            : Covariates?.Columns.Any(column => column.Name == MeanColumn) == true ? $"has a covariate '{MeanColumn}', a name that the estimate uses. Rename it"
            : null;
        if (fault is not null)
        {
            throw new InputException($"The history {fault}.");
        }

        NumberRange.Check(Outcomes.Span, "The history's outcome", allowMissing: true);
    }
}
