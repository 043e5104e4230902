namespace OracleFramework.Experiments;

/// <summary>The answer for one unit. It never changes.</summary>
/// <param name="Id">The unit's id.</param>
/// <param name="Arm">1 for treatment, 0 for control.</param>
/// <param name="Propensity">The probability of treatment that it had.</param>
/// <param name="Batch">Its batch, from 1.</param>
/// <param name="Group">Its group, 1 or 2; always 1 without covariates.</param>
public readonly record struct Assignment(string Id, int Arm, double Propensity, int Batch, int Group);
