using Microsoft.Data.Sqlite;

namespace OracleFramework.Experiments.Storage;

/// <summary>
/// A table that only ever grows, and how far it has been read. Its row in <c>totals</c> holds its length and a checksum
/// of all its cells, so a changed, lost or added row is noticed.
/// </summary>
internal sealed class Log(SqliteConnection connection, string table, int cells)
{
    private long _rows;
    private uint _checksum;

    /// <summary>The number of rows, unverified. It is the lesser of two records, so that damage to one cannot exhaust the memory.</summary>
    public long LikelyLength()
    {
        using var row = new Row(connection, $"SELECT min(length, (SELECT max(number) FROM {table})) FROM totals WHERE name = '{table}'");
        return row.Step() ? row.Integer() : 0;
    }

    /// <summary>Passes on the rows not yet read. They can be trusted only once this has returned.</summary>
    public void ReadNew(Action<Row> read)
    {
        using var row = new Row(connection, $"SELECT * FROM {table} WHERE number > {_rows} ORDER BY number", _checksum);
        while (row.Step())
        {
            Damage.Unless(row.Integer() == ++_rows, $"rows of '{table}' are missing");
            read(row);
        }

        _checksum = row.Checksum;
        using var totals = new Row(connection, $"SELECT length, checksum FROM totals WHERE name = '{table}'");
        Damage.Unless(totals.Step() && totals.Integer() == _rows && totals.Integer() == _checksum, $"the checksum of '{table}' does not match");
    }

    /// <summary>Adds rows, at most once in a write transaction that has read to the end. They count as read only when they are read back.</summary>
    public void Append(int count, Action<Row, int> write)
    {
        if (count == 0)
        {
            return;
        }

        using var row = new Row(connection, $"INSERT INTO {table} VALUES (?{string.Concat(Enumerable.Repeat(", ?", cells))})", _checksum);
        for (var index = 0; index < count; index++)
        {
            write(row.Put(_rows + index + 1), index);
            row.Step();
        }

        using var totals = new Row(connection, $"UPDATE totals SET length = ?, checksum = ? WHERE name = '{table}'");
        totals.Put(_rows + count).Put(row.Checksum).Step();
    }
}
