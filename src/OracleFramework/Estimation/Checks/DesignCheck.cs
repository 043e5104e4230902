using OracleFramework.Designs;

namespace OracleFramework.Estimation;

/// <summary>The estimator's checks of the randomization, for units that a <see cref="Design"/> has assigned so far. They look at no outcome.</summary>
public sealed class DesignCheck
{
    private const string Advice = "Check that nobody who enrols units can predict their arms.";

    private readonly CountCheck[] _counts;

    /// <summary>Checks the first units of the design, in order of arrival, with their propensities and batches.</summary>
    public DesignCheck(Design design, TrialData assigned)
    {
        var trial = assigned.ToTrial().Enrolled();
        if (trial.Rows == 0)
        {
            _counts = [.. Enumerable.Repeat(new CountCheck(0, 0, 0), design.Arms)];
            return;
        }

        if (trial.Probabilities is null || trial.Batches.IsEmpty || trial.Batches.Span.ContainsAnyExceptInRange(1, design.BatchCount))
        {
            throw new InputException($"Give each unit's propensity, and its batch from 1 to {design.BatchCount}.");
        }

        // A batch with exact counts draws without replacement, so its count is hypergeometric, and fixed once it is full.
        double VarianceShare(int row)
        {
            var batch = trial.Batches.Span[row];
            return Math.Max(0, design.PlacesOf(batch).End.Value - trial.Rows) / (design.SizeOf(batch) - 1.0);
        }

        _counts = Array.ConvertAll(Spans.AllRows(trial.ArmCount), arm => CountCheck.Of(trial, arm, design.HasCovariates ? null : VarianceShare));
        var counts = trial.CheckedArms.SelectMany(arm => RandomizationChecks.OfCount(_counts[arm], trial, arm, "units", "the logged probabilities predict", Advice));
        Notices = [.. counts, .. RandomizationChecks.Imbalance(RandomizationChecks.Unbalanced(trial), Advice)];
    }

    /// <summary>The number treated that the probabilities predict; of several arms, that in the first after the control.</summary>
    public double Expected => OfArm(Arm.Treated).Expected;

    /// <summary>The standard deviation of that number under the design.</summary>
    public double Sd => OfArm(Arm.Treated).Sd;

    /// <summary>The two-sided p-value of the number that was treated.</summary>
    public double PValue => OfArm(Arm.Treated).PValue;

    /// <summary>The checks that failed.</summary>
    public IReadOnlyList<Notice> Notices { get; } = [];

    /// <summary>The same three figures for the number of units in any arm, with 0 the control.</summary>
    public (double Expected, double Sd, double PValue) OfArm(int arm)
    {
        Require.InRange("arm", arm, Arm.Control, _counts.Length - 1);
        return (_counts[arm].Expected, Math.Sqrt(_counts[arm].Variance), _counts[arm].PValue);
    }
}
