using System.Numerics;
using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace OracleFramework.Experiments.Storage;

/// <summary>
/// A prepared statement whose cells are written or read from left to right, each passing through a running CRC-32C.
/// It calls SQLite directly, because ADO.NET boxes every cell and looks every parameter up by name.
/// </summary>
internal sealed class Row : IDisposable
{
    private readonly sqlite3 _database;
    private readonly sqlite3_stmt _statement;
    private int _cell;

    public Row(SqliteConnection connection, string sql, uint checksum = 0)
    {
        (_database, Checksum) = (connection.Handle!, checksum);
        Check(raw.sqlite3_prepare_v2(_database, sql, out _statement));
    }

    public uint Checksum { get; private set; }

    public bool NextIsText => raw.sqlite3_column_type(_statement, _cell) == raw.SQLITE_TEXT;

    /// <summary>The number of bytes in the next cell.</summary>
    public int NextLength => raw.sqlite3_column_bytes(_statement, _cell);

    /// <summary>Moves to the next row of a query, or runs a statement. After the last row it is ready to run again.</summary>
    public bool Step()
    {
        _cell = 0;
        if (raw.sqlite3_step(_statement) == raw.SQLITE_ROW)
        {
            return true;
        }

        Check(raw.sqlite3_reset(_statement));
        return false;
    }

    public Row Put(long value) => Bound(raw.sqlite3_bind_int64(_statement, ++_cell, Sum(value)));

    /// <summary>SQLite stores NaN as NULL.</summary>
    public Row Put(double value) => Bound(raw.sqlite3_bind_double(_statement, ++_cell, Sum(value)));

    public Row Put(string value) => Bound(raw.sqlite3_bind_text(_statement, ++_cell, Sum(value)));

    public Row Put(ReadOnlySpan<byte> value) => Bound(raw.sqlite3_bind_blob(_statement, ++_cell, Sum(value)));

    /// <summary>Packs numbers into one cell, as they lie in memory: little-endian.</summary>
    public Row PutValues<T>(ReadOnlySpan<T> values)
        where T : struct => Put(MemoryMarshal.AsBytes(values));

    public long Integer() => Sum(raw.sqlite3_column_int64(_statement, _cell++));

    public double Number() =>
        Sum(raw.sqlite3_column_type(_statement, _cell++) == raw.SQLITE_NULL ? double.NaN : raw.sqlite3_column_double(_statement, _cell - 1));

    public string Text() => Sum(raw.sqlite3_column_text(_statement, _cell++).utf8_to_string() ?? "");

    public byte[] Bytes() => Sum(raw.sqlite3_column_blob(_statement, _cell++)).ToArray();

    /// <summary>Unpacks a cell of <see cref="PutValues"/>, which must hold just this many.</summary>
    public void Values<T>(Span<T> values)
        where T : struct
    {
        var bytes = MemoryMarshal.AsBytes(values);
        var stored = Sum(raw.sqlite3_column_blob(_statement, _cell++));
        Damage.Unless(stored.Length == bytes.Length, "a run of numbers has the wrong length");
        stored.CopyTo(bytes);
    }

    public void Dispose() => _statement.Dispose();

    private long Sum(long value)
    {
        Checksum = BitOperations.Crc32C(Checksum, (ulong)value);
        return value;
    }

    /// <summary>SQLite keeps neither the sign of a zero nor the payload of a NaN.</summary>
    private double Sum(double value)
    {
        value = value == 0 ? 0 : value;
        Sum(double.IsNaN(value) ? -1 : BitConverter.DoubleToInt64Bits(value));
        return value;
    }

    private string Sum(string value)
    {
        Sum(value.Length);
        foreach (var letter in value)
        {
            Checksum = BitOperations.Crc32C(Checksum, (ushort)letter);
        }

        return value;
    }

    /// <summary>Eight bytes at once give the same sum as one at a time.</summary>
    private ReadOnlySpan<byte> Sum(ReadOnlySpan<byte> value)
    {
        Sum(value.Length);
        var words = MemoryMarshal.Cast<byte, long>(value);
        foreach (var word in words)
        {
            Sum(word);
        }

        foreach (var part in value[(words.Length * sizeof(long))..])
        {
            Checksum = BitOperations.Crc32C(Checksum, part);
        }

        return value;
    }

    private Row Bound(int result)
    {
        Check(result);
        return this;
    }

    private void Check(int result) => SqliteException.ThrowExceptionForRC(result, _database);
}
