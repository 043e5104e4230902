using static System.FormattableString;

namespace OracleFramework;

/// <summary>Checks what a trial measures: its outcomes, their denominator and the weights.</summary>
internal static class MeasureInputs
{
    public static void Validate(TrialData trial)
    {
        NumberRange.Check(trial.Outcomes.Span, "The outcome", allowMissing: true);
        if (trial.OtherOutcomes.Append(trial.Per).FirstOrDefault(column => column is { IsText: true }) is { } text)
        {
            throw new InputException($"'{text.Name}' is an outcome or a denominator, so it must be a numeric column.");
        }

        var names = trial.OtherOutcomes.Select(column => column.Name).Append(trial.OutcomeName);
        if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new InputException($"The outcome '{repeated}' is named twice. Name it once.");
        }

        if (trial.Per is { } per && trial.Covariates?.Columns.Any(column => Spelling.Fold(column.Name) == Spelling.Fold(per.Name)) == true)
        {
            throw new InputException($"'{per.Name}' is the denominator, so it cannot also be a covariate: that would hide any effect on it. Take it out of the covariates.")
            {
                Settings = [nameof(trial.Covariates)],
            };
        }

        var weights = trial.Weights.Span;
        for (var row = 0; row < weights.Length; row++)
        {
            if (!(weights[row] >= 0))
            {
                var value = double.IsNaN(weights[row]) ? "missing" : Invariant($"{weights[row]}");
                throw new InputException($"The weight is {value} in row {row + 1}; every unit needs a weight of 0 or more.") { Settings = [nameof(trial.Weights)] };
            }
        }

        NumberRange.Check(weights, "The weight", allowMissing: false);
    }
}
