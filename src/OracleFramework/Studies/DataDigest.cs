using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace OracleFramework.Studies;

/// <summary>A hash of a study's data, so that shards of different files are not merged.</summary>
internal static class DataDigest
{
    public static string Of(Covariates? covariates, params ReadOnlyMemory<double>[] columns)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var column in covariates?.Columns ?? [])
        {
            hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\n', [column.Name, .. column.Levels])));
            hash.AppendData(column.IsText ? MemoryMarshal.AsBytes(column.Codes.Span) : MemoryMarshal.AsBytes(column.Numbers.Span));
        }

        Array.ForEach(columns, column => hash.AppendData(MemoryMarshal.AsBytes(column.Span)));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
