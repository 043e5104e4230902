using Microsoft.Data.Sqlite;
using OracleFramework.Experiments.Steps;

namespace OracleFramework.Experiments.Storage;

/// <summary>Creates and opens the SQLite file.</summary>
internal static class StoreFile
{
    public const int Version = 3;

    private const int ApplicationId = 0x4F46_5845; // "OFXE"

    public static void Create(string path, string schema, Action<SqliteConnection> fill) => NewFile.Create(path, file =>
        {
            using var connection = Connect(file);
            connection.Execute($"BEGIN; PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Version}; {schema}");
            fill(connection);
            connection.Execute("COMMIT");
            return file;
        });

    /// <summary>Opens a store without taking a lock. <see cref="Configure"/> must follow.</summary>
    public static SqliteConnection Open(string path)
    {
        var file = new FileInfo(FullPath(path));
        file = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
        if (!file.Exists || file.Length == 0)
        {
            var fault =
                file.Exists ? "is empty"
                : Directory.Exists(path) ? "is a folder"
                : "does not exist";
            throw new InputException($"The store {UserText.Path(path)} {fault}. Check the path, or start an experiment with 'experiment init'.");
        }

        RequireOurs(file.FullName, path);
        return Opened(file.FullName, prepare: null);
    }

    /// <summary>Connects to a file that this process has just made.</summary>
    public static SqliteConnection Connect(string fullPath) => Opened(fullPath, Configure);

    /// <summary>EXTRA is FULL plus a sync of the folder once the journal is deleted, which is the moment of commit.</summary>
    public static void Configure(SqliteConnection connection) =>
        connection.Execute("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON");

    /// <summary>Checks the file's structure, inside a transaction.</summary>
    public static void Verify(SqliteConnection connection, string path)
    {
        // Again, because the header that was read on opening may have a later form in a write-ahead log.
        RequireKnownVersion(connection, path);
        using (var check = new Row(connection, "PRAGMA quick_check(1)"))
        {
            Damage.Unless(check.Step() && check.Text() == "ok", "its pages are inconsistent");
        }

        var pageSize = connection.Pragma("page_size");
        Damage.Unless(new FileInfo(connection.DataSource).Length % pageSize == 0, "it is cut short");
    }

    public static void Execute(this SqliteConnection connection, string sql) =>
        SqliteException.ThrowExceptionForRC(SQLitePCL.raw.sqlite3_exec(connection.Handle, sql), connection.Handle);

    public static long FormatVersion(this SqliteConnection connection) => connection.Pragma("user_version");

    public static long Pragma(this SqliteConnection connection, string name)
    {
        using var row = new Row(connection, $"PRAGMA {name}");
        row.Step();
        return row.Integer();
    }

    public static string FullPath(string path) =>
        string.IsNullOrWhiteSpace(path) || path.Contains('\0', StringComparison.Ordinal)
            ? throw new InputException("A store or backup needs a file name.")
            : Path.GetFullPath(path);

    /// <summary>
    /// Reads the header as immutable, so that another program's journal is not replayed and no file is made beside it.
    /// A FileStream will not do: closing it would release the POSIX locks of this process's other connections.
    /// </summary>
    private static void RequireOurs(string fullPath, string path)
    {
        using var connection = Connection($"file:{Uri.EscapeDataString(fullPath)}?immutable=1", SqliteOpenMode.ReadOnly);
        connection.Open();

        // This makes SQLite accept a page count that is ahead of the file, as it is in the middle of a commit.
        connection.Execute("PRAGMA writable_schema = ON");
        if (connection.Pragma("application_id") != ApplicationId)
        {
            throw new InputException(
                $"{UserText.Path(path)} is not an experiment store; it may be another program's database. It was left untouched. Check the path."
            );
        }

        RequireKnownVersion(connection, path);
    }

    private static void RequireKnownVersion(SqliteConnection connection, string path)
    {
        var version = connection.FormatVersion();
        Damage.Unless(version >= 1, "it has no format version");
        if (version > Version)
        {
            throw new InputException(
                $"The store {UserText.Path(path)} has the newer format version {version}, and this release reads up to version {Version}. "
                    + "It was left untouched. Upgrade OracleFramework."
            );
        }
    }

    private static SqliteConnection Opened(string fullPath, Action<SqliteConnection>? prepare)
    {
        var connection = Connection(fullPath, SqliteOpenMode.ReadWrite);
        try
        {
            connection.Open();
            prepare?.Invoke(connection);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private static SqliteConnection Connection(string source, SqliteOpenMode mode) =>
        new(
            new SqliteConnectionStringBuilder
            {
                DataSource = source,
                Mode = mode,
                Pooling = false,
            }.ToString()
        );
}
