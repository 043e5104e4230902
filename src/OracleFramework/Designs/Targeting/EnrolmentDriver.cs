namespace OracleFramework.Designs;

/// <summary>How the probability of enrolment varies with one covariate.</summary>
public sealed record EnrolmentDriver
{
    internal EnrolmentDriver(string covariate, EnrolmentBand[] bands) => (Covariate, Bands) = (covariate, bands);

    /// <summary>The covariate's name.</summary>
    public string Covariate { get; }

    /// <summary>Its ranges in rising order, or its commonest categories.</summary>
    public IReadOnlyList<EnrolmentBand> Bands { get; }
}

/// <summary>The candidates in one range or category of a covariate.</summary>
public sealed record EnrolmentBand
{
    internal EnrolmentBand(string label, double share, double probability) => (Label, Share, Probability) = (label, share, probability);

    /// <summary>The range or category, in words.</summary>
    public string Label { get; }

    /// <summary>Their share of all candidates.</summary>
    public double Share { get; }

    /// <summary>Their mean probability of being enrolled.</summary>
    public double Probability { get; }
}
