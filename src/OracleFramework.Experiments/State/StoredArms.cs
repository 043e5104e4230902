using Microsoft.Data.Sqlite;
using OracleFramework.Experiments.Storage;

namespace OracleFramework.Experiments.State;

/// <summary>The arms' names, the control's first. Everywhere else in a store an arm is its place among them, from 0.</summary>
internal static class StoredArms
{
    private const int FirstVersion = 3;

    public static IReadOnlyList<string> Default { get; } = ["0", "1"];

    public static void Write(SqliteConnection connection, IReadOnlyList<string> names) =>
        ArmLog(connection).Append(names.Count, (row, arm) => row.Put(names[arm]));

    public static IReadOnlyList<string> Read(SqliteConnection connection)
    {
        if (connection.FormatVersion() < FirstVersion)
        {
            // No checksum covers the version, and under a lower one the store would go on by other rules.
            using var listed = new Row(connection, "SELECT 1 FROM totals WHERE name = 'arms'");
            Damage.Unless(!listed.Step(), "its tables are not those of its format version");
            return Default;
        }

        var names = new List<string>();
        ArmLog(connection).ReadNew(row => names.Add(row.Text()));
        return names.SequenceEqual(Default)
            ? names
            : throw new InputException(
                $"The store has {names.Count} named arms, and this release runs only the arms 0 and 1. It was left untouched. Upgrade OracleFramework."
            );
    }

    private static Log ArmLog(SqliteConnection connection) => new(connection, "arms", 1);
}
