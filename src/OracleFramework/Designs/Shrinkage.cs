namespace OracleFramework.Designs;

/// <summary>
/// Turns two sds into a probability: logit e = Centre + Weight · (ln(σ̃1/σ̃0) − Centre), within the floor.
/// With the defaults that is σ̂1/(σ̂1 + σ̂0), and 1/2 for 0/0.
/// </summary>
internal sealed record Shrinkage(double Floor)
{
    /// <summary>The log-odds when the covariates are given no weight.</summary>
    public double Centre { get; init; }

    public double Weight { get; init; } = 1;

    /// <summary>The share of the control variance added to the treated one, so that an arm that has been quiet so far is not starved.</summary>
    public double TreatedLoan { get; init; }

    public double ControlLoan { get; init; }

    public double LogOdds(double treatedSd, double controlSd) => Math.Log(Odds(treatedSd, controlSd));

    public double Probability(double treatedSd, double controlSd)
    {
        var odds = Weight == 1 ? Odds(treatedSd, controlSd) : Math.Exp(Centre + (Weight * (LogOdds(treatedSd, controlSd) - Centre)));
        return Math.Clamp(odds / (1 + odds), Floor, 1 - Floor);
    }

    private double Odds(double treatedSd, double controlSd)
    {
        double treated = treatedSd * treatedSd,
            control = controlSd * controlSd,
            limit = (1 - Floor) / Floor;
        return treated + control == 0
            ? 1
            : double.ClampNative(Math.Sqrt((treated + (TreatedLoan * control)) / (control + (ControlLoan * treated))), 1 / limit, limit);
    }
}
