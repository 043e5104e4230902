using Microsoft.Data.Sqlite;
using OracleFramework.Experiments.State;
using SQLitePCL;

namespace OracleFramework.Experiments.Storage;

/// <summary>
/// Transactions on a store, one thread at a time. The <see cref="Ledger"/> changes only by reading committed rows,
/// so a failed write leaves nothing to undo, and every answer has been read back from the file.
/// </summary>
internal sealed class Store(string path) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly SqliteConnection _connection = Damage.Explained(path, () => StoreFile.Open(path));
    private Ledger? _ledger;
    private long? _dataVersion;
    private bool _disposed;

    /// <summary>Looks at everything that any process has committed. The file is not locked while <paramref name="look"/> runs.</summary>
    public T Read<T>(Func<Ledger, T> look) => Exclusively(() => look(IsCurrent() ? _ledger! : InTransaction("BEGIN", CatchUp)));

    /// <summary>Commits what <paramref name="change"/> appends, or nothing if it throws. No other process writes in between.</summary>
    public T Write<T>(Func<Ledger, T> change) => Exclusively(() => InTransaction("BEGIN IMMEDIATE", () =>
            {
                var ledger = IsCurrent() ? _ledger! : CatchUp();

                // SQLite's data version counts only the commits of other connections.
                _dataVersion = null;
                return change(ledger);
            }));

    public void Dispose()
    {
        lock (_gate)
        {
            (_disposed, _ledger) = (true, null);
            _connection.Dispose();
        }
    }

    private bool IsCurrent() => _dataVersion is { } seen && seen == _connection.Pragma("data_version");

    private Ledger CatchUp()
    {
        // A ledger that fails halfway holds unverified rows, and must not be used again.
        var ledger = _ledger;
        (_ledger, _dataVersion) = (null, null);
        if (ledger is null)
        {
            StoreFile.Verify(_connection);
            ledger = new Ledger(_connection);
        }

        ledger.ReadNew();
        (_ledger, _dataVersion) = (ledger, _connection.Pragma("data_version"));
        return ledger;
    }

    private T Exclusively<T>(Func<T> action)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_disposed, typeof(LiveExperiment));
            return Damage.Explained(path, action);
        }
    }

    private T InTransaction<T>(string begin, Func<T> body)
    {
        _connection.Execute(begin);
        try
        {
            var result = body();
            _connection.Execute("COMMIT");
            return result;
        }
        catch (Exception error)
        {
            // Results are ignored: SQLite may have ended the transaction itself, and the first error is the one to report.
            raw.sqlite3_exec(_connection.Handle, "ROLLBACK");
            if (error is SqliteException { SqliteErrorCode: raw.SQLITE_FULL or raw.SQLITE_IOERR })
            {
                // A write that fails before its commit leaves the journal for the next read to play back.
                raw.sqlite3_exec(_connection.Handle, "PRAGMA user_version");
            }

            throw;
        }
    }
}
