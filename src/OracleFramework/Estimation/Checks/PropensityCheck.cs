namespace OracleFramework.Estimation;

/// <summary>Whether the arms follow a propensity that varies, and if not, whether it is the chance of the arm received.</summary>
internal static class PropensityCheck
{
    // Past this no sound trial is in doubt, and any number that the column gave would be wrong.
    private const double RefusalLevel = 1e-6;

    private const string Received =
        "The propensity looks like each unit's chance of the arm that it received: the arms disagree with it as given, and agree once the controls' values are "
        + "taken from 1. Give the chance of treatment for every unit, controls too.";

    private const string Mismatch =
        "The arms do not follow the propensity: the share treated at its different values is not what it says. "
        + "The result may be biased. Check that it is each unit's real chance of treatment.";

    public static IEnumerable<Notice> Of(Trial trial)
    {
        if (trial.Probabilities?.AreSameInEveryRow() != false)
        {
            return [];
        }

        var units = trial.IndependentUnits();
        var asGiven = trial.CheckedArms.Min(arm => Agreement(units, arm));
        if (asGiven >= RandomizationChecks.AlarmLevelByArm(trial))
        {
            return [];
        }

        string[] settings = [nameof(TrialData.Propensities)];
        if (trial.ArmCount != Arm.Two || !Fits(WithControlsReversed(units)))
        {
            return [new Notice("propensity-mismatch", Mismatch) { Settings = settings }.With("pValue", asGiven)];
        }

        return asGiven < RefusalLevel
            ? throw new InputException(Received) { Settings = settings }
            : [new Notice("propensity-of-arm-received", Received) { Settings = settings }.With("pValue", asGiven)];
    }

    private static bool Fits(Trial units) =>
        Math.Min(Agreement(units, Arm.Treated), CountCheck.Of(units, Arm.Treated).PValue) >= RandomizationChecks.AlarmLevel;

    private static double Agreement(Trial units, int arm)
    {
        var (levels, trend) = Association.WithArm(units, arm).PValues(CovariateColumn.Numeric("propensity", units.Probabilities![arm].ToArray()));
        return Math.Min(1, Math.Min(levels, trend) * (levels < 1 && trend < 1 ? 2 : 1));
    }

    private static Trial WithControlsReversed(Trial units)
    {
        // 1 − 0.666667 must be the same level as 0.333333.
        const int Digits = 4;
        var treated = Array.ConvertAll(Spans.AllRows(units.Rows), row =>
            Math.Round(units.Probabilities![Arm.Treated, row] is var given && units.Arms.Span[row] == Arm.Treated ? given : 1 - given, Digits)
        );
        return units with { Probabilities = ArmColumns.FromPropensities(treated) };
    }
}
