using static System.FormattableString;

namespace OracleFramework.Estimation;

/// <summary>What the user should know of lost outcomes.</summary>
internal static class LossChecks
{
    /// <summary>The counts by arm and the assumption made; and a hint if the blanks look like zeros.</summary>
    public static IEnumerable<Notice> OfCounts(Trial given)
    {
        if (!given.HasLoss)
        {
            yield break;
        }

        var lost = given.Outcomes.Span.Count(double.NaN);
        var counts = given.ArmCount == Arm.Two ? $"{given.LostIn(Arm.Treated)} treated and {given.LostIn(Arm.Control)} control" : $"{lost}";
        yield return new Notice(
            "lost-outcomes",
            $"{counts} unit(s) have no outcome, so units like them count for more. The result assumes that, given {Known(given)}, being missing is unrelated to the outcome."
        )
            .With("units", lost)
            .With("treated", lost - given.LostIn(Arm.Control))
            .With("control", given.LostIn(Arm.Control));

        if (2 * lost > given.Rows && !given.Outcomes.Span.Contains(0))
        {
            var blank = Invariant($"{100.0 * lost / given.Rows:0}% of the outcomes are blank and none is 0.");
            var message =
                $"{blank} If a blank means nothing, such as no purchase, this result compares only those who had something, and is wrong: read blanks as 0.";
            yield return new Notice("blanks-may-be-zero", message) { Settings = ["BlankIsZero"] }.With("units", lost);
        }
    }

    /// <summary>What predicts loss.</summary>
    public static IEnumerable<Notice> OfCauses(Trial trial, ResponseModel response)
    {
        var units = trial.IndependentUnits();
        var responded = Array.ConvertAll(Spans.AllRows(units.Rows), row => units.IsObserved(row) ? 1 : 0);
        if (trial.CheckedArms.Any(arm => Association.WithArm(units, arm).OfLevels(responded) < RandomizationChecks.AlarmLevelByArm(trial)))
        {
            yield return new Notice(
                "loss-by-arm",
                "Outcomes are missing clearly more often in one arm. Each arm is weighted up for its own losses, but the result is biased if the units lost differ from the rest."
            );
        }

        string[] names = [.. response.Predicting.Intersect(trial.Covariates?.Columns ?? []).Select(column => column.Name)];
        if (response.Predicting.Count > 0)
        {
            var causes = names.Length > 0 ? NoticeLists.Quoted(names) : trial.Weights.IsEmpty ? "the propensity or the block" : "the weight, the propensity or the block";
            var message =
                $"Whether an outcome is missing depends on {causes}. That is allowed for, but loss that depends on anything not given is not.";
            yield return new Notice("loss-predictors", message).With("covariates", names);
        }

        if (response.Scarce > 0)
        {
            var message =
                $"{response.Scarce} unit(s) are of a kind that almost never has an outcome. Their weight is capped, so the result for them rests on the model of the mean.";
            yield return new Notice("scarce-outcomes", message).With("units", response.Scarce);
        }
    }

    private static string Known(Trial trial)
    {
        (bool IsKnown, string Name)[] parts =
        [
            (true, "the arm"),
            (!trial.Batches.IsEmpty, "the batch"),
            (!trial.Blocks.IsEmpty, "any large block"),
            (trial.Probabilities?.AreSameInEveryRow() == false, "the propensity"),
            (!trial.Weights.IsEmpty, "the weight"),
            (trial.HasCovariates, "the covariates"),
        ];
        return Wording.Words.All([.. parts.Where(part => part.IsKnown).Select(part => part.Name)]);
    }
}
