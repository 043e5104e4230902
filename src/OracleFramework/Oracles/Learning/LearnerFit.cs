namespace OracleFramework.Oracles.Learning;

/// <summary>What a learner returns: the regressor, and its out-of-sample predictions for the training rows.</summary>
public sealed class LearnerFit
{
    private readonly Lazy<double[]> _heldOut;

    /// <summary>Holds a fit.</summary>
    /// <param name="regressor">The function fitted on all rows.</param>
    /// <param name="description">The learner and the settings it chose, such as "knn (k = 30)".</param>
    /// <param name="heldOut">Predicts each training row without its own target. Called at most once, and only if needed.</param>
    public LearnerFit(IRegressor regressor, string description, Func<double[]> heldOut) =>
        (Regressor, Description, _heldOut) = (regressor, description, new Lazy<double[]>(heldOut));

    /// <summary>The function fitted on all rows.</summary>
    public IRegressor Regressor { get; }

    /// <summary>The learner and the settings it chose.</summary>
    public string Description { get; }

    /// <summary>Leave-one-out or out-of-fold predictions of the training rows.</summary>
    public ReadOnlyMemory<double> HeldOut => _heldOut.Value;

    /// <summary>Something the user should know, such as a setting that could not be honoured.</summary>
    public string? Note { get; init; }

    /// <summary>Whether predictions are averages of the targets, or otherwise never negative on squared residuals. If not, variances get a tuned floor.</summary>
    public bool NeverNegative { get; init; }

    /// <summary>Refits the mean with the tuning kept and these row weights, whose mean is 1. Null if the learner gains nothing from weights.</summary>
    public Func<double[], LearnerFit>? Reweight { get; init; }

    /// <summary>For each row, 1 minus its leverage: the part of a squared held-out residual that is noise rather than estimation error. Empty means all of it.</summary>
    public ReadOnlyMemory<double> NoiseShares { get; init; }
}
