namespace OracleFramework.Oracles;

/// <summary>An oracle failed or broke its contract. The message names it.</summary>
public sealed class OracleException : Exception
{
    /// <summary>Creates the error.</summary>
    public OracleException(string message, Exception? innerException = null)
        : base(message, innerException) { }
}
