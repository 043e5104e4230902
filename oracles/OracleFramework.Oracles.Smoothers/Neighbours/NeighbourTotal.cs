namespace OracleFramework.Oracles.Smoothers;

/// <summary>The number of rows in a neighbourhood, and the sum of their targets.</summary>
internal readonly record struct NeighbourTotal(double Rows, double Sum);
