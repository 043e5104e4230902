namespace OracleFramework.Oracles;

/// <summary>A covariate that a fitted model needs.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="IsText">Whether it held categories, rather than numbers, in training.</param>
public sealed record CovariateSignature(string Name, bool IsText);
