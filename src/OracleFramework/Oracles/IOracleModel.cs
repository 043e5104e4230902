namespace OracleFramework.Oracles;

/// <summary>A fitted oracle: immutable and thread-safe. A row's prediction does not depend on the other rows of its block.</summary>
public interface IOracleModel
{
    /// <summary>What the fit chose, in a line.</summary>
    string Description => "";

    /// <summary>What the user should know of the fit, such as a fall-back or an ignored column.</summary>
    IReadOnlyList<string> Notes => [];

    /// <summary>Writes a finite μ̂(x) for each row.</summary>
    void PredictMean(Covariates covariates, Span<double> mean);

    /// <summary>Writes a finite σ̂(x) ≥ 0 for each row.</summary>
    void PredictSd(Covariates covariates, Span<double> sd);
}
