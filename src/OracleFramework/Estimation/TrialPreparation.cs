namespace OracleFramework.Estimation;

/// <summary>Makes a past trial ready for a replay or a plan to learn from.</summary>
internal static class TrialPreparation
{
    /// <summary>
    /// The rows with an outcome. Where some were lost, a row's probability is multiplied by its chance of an outcome over the overall chance,
    /// so that weighting by one over it restores all the units that were assigned.
    /// </summary>
    public static Trial Complete(Trial given, List<Notice> notices)
    {
        if (given.HasFrame)
        {
            throw new InputException("A replay or a plan needs a trial whose units were not chosen by their covariates, so it takes no probabilities of enrolment.");
        }

        if (given.Per is not null || !given.Weights.IsEmpty)
        {
            throw new InputException("A replay or a plan is for a plain mean, so it takes no denominator and no weights.");
        }

        var (strata, rates) = DataChecks.Prepare(given, prefersCounts: !given.Blocks.IsEmpty, notices);
        var trial = strata.Trial;
        if (!trial.Blocks.IsEmpty)
        {
            notices.Add(
                new Notice(
                    "blocks-not-reused",
                    "The blocks give each unit's probability. The designs compared here do not themselves assign within blocks."
                )
            );
        }
        else if (HiddenBlocks.Find(trial) is var (blocks, notice))
        {
            trial = trial with { Blocks = blocks };
            notices.Add(notice);
        }

        if (rates is null)
        {
            return trial;
        }

        var rows = trial.ObservedRows();
        var complete = trial.Take(rows);
        var overallRate = (double)rows.Length / trial.Rows;
        foreach (var (place, row) in rows.Index())
        {
            complete.Probabilities![complete.Arms.Span[place], place] *= rates[row] / overallRate;
        }

        return complete;
    }
}
