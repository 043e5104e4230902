using OracleFramework.Designs;

namespace OracleFramework.Data;

/// <summary>Warns of the columns that a live experiment's export has, where a file has them and they are not being used.</summary>
internal static class DesignColumns
{
    private const string Propensity = "propensity";
    private const string Enrolment = "enrolment";

    public static void Question(Table table, TrialColumns columns, bool hasOtherArms, bool hasSeveralArms)
    {
        bool Has(string name) => table.Origin.Header.Any(own => Spelling.Fold(own) == Spelling.Fold(name));
        bool IsUnused(string name) => Has(name) && !table.Columns.Any(column => Spelling.Fold(column.Name) == Spelling.Fold(name));
        bool IsPropensity(string name) => Spelling.Fold(name) == Propensity || (hasSeveralArms && Spelling.Fold(name).StartsWith(Propensity, StringComparison.Ordinal));
        if (columns is { Propensity: null, ArmPropensities.Count: 0 } && table.Origin.Header.FirstOrDefault(IsPropensity) is { } found)
        {
            var name = Has(Propensity) ? Propensity : found;
            var isAdaptive = Has("group") && Has("batch");
            var message =
                $"has a column {SafeText.Quote(name)} that is not being used. If units had different probabilities, as in an adaptive experiment, "
                + $"this result is biased: name it as the propensity{(isAdaptive ? ", 'group' as the group and 'batch' as the batch" : "")}.";
            string[] design = isAdaptive ? [nameof(TrialColumns.Group), nameof(TrialColumns.Batch)] : [];
            var notice = new Notice("unused-propensity", message) { Settings = [nameof(TrialColumns.Propensity), .. design] };
            table.Origin.Warn(notice.With("column", name));
        }

        if (columns.Enrolment is null && Has(Enrolment))
        {
            const string Message =
                "has a column 'enrolment' that is not being used as the probability of enrolment. If units were chosen from a list with these probabilities, "
                + "this result is for those enrolled, and not for the whole list.";
            table.Origin.Warn(new Notice("unused-enrolment", Message) { Settings = [nameof(TrialColumns.Enrolment)] }.With("column", Enrolment));
        }

        if (IsUnused(History.MeanColumn))
        {
            var message =
                $"has a column '{History.MeanColumn}' that is not being used. It holds what an earlier trial predicts, "
                + "so the experiment's own estimate has it among the covariates, and is usually more precise.";
            var notice = new Notice("unused-history", message) { Settings = [nameof(TrialColumns.Covariates)] };
            table.Origin.Warn(notice.With("column", History.MeanColumn));
        }

        if (columns.Propensity is not null && hasOtherArms)
        {
            const string Message =
                "has other arms, so the propensity must be the chance of the treated arm given one of the two compared: 0.5 for three equal arms, not 1/3.";
            table.Origin.Warn(new Notice("propensity-among-arms", Message) { Settings = [nameof(TrialColumns.Propensity)] });
        }
    }
}
