using System.Diagnostics.CodeAnalysis;
using Microsoft.Data.Sqlite;
using OracleFramework.Experiments.Steps;
using SQLitePCL;

namespace OracleFramework.Experiments.Storage;

/// <summary>Turns a store's faults into errors that say what to do.</summary>
internal static class Damage
{
    public static void Unless([DoesNotReturnIf(false)] bool sound, string fault)
    {
        if (!sound)
        {
            throw new InvalidDataException(fault);
        }
    }

    public static T Explained<T>(string path, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (InvalidDataException error)
        {
            throw Refusal(path, error.Message, error);
        }
        catch (SqliteException error)
        {
            var (store, reason) = (UserText.Path(path), raw.sqlite3_errstr(error.SqliteErrorCode).utf8_to_string());
            throw error.SqliteErrorCode switch
            {
                raw.SQLITE_NOTADB => new InputException(
                    $"{store} is not an experiment store, or its header is damaged. It was left untouched. Check the path, or restore a backup.",
                    error
                ),
                raw.SQLITE_ERROR => Refusal(path, "its tables are not those of a store", error),
                raw.SQLITE_CORRUPT or raw.SQLITE_CONSTRAINT or raw.SQLITE_TOOBIG => Refusal(path, reason, error),
                raw.SQLITE_BUSY => new IOException(
                    $"{store} stayed locked by another process. Repeat the call when that has finished; repeating is safe.",
                    error
                ),
                raw.SQLITE_CANTOPEN or raw.SQLITE_READONLY or raw.SQLITE_PERM => new InputException(
                    $"{store} cannot be used: {reason}. Check that it is still in place, and that you may read and write it and its folder.",
                    error
                ),
                _ => new IOException(
                    $"{store} could not be written or read: {reason}. No earlier answer is lost. Free some space or mend the disk, then repeat the call; repeating is safe.",
                    error
                ),
            };
        }
    }

    private static InputException Refusal(string path, string fault, Exception error) =>
        new($"The store {UserText.Path(path)} is damaged: {fault}. It was left untouched. Restore it from a backup.", error);
}
