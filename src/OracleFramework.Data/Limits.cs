namespace OracleFramework.Data;

/// <summary>The sizes beyond which a file is refused. docs/files.md lists them.</summary>
internal static class Limits
{
    public const int Columns = 100_000;
    public const int Rows = 100_000_000;
    public const long Cells = 500_000_000;
    public const int Levels = 100_000;
    public const int CellBytes = 1 << 20;
    public const int RowBytes = 64 << 20;

    private const long UnpackedBytes = 16L << 30;
    private const long AlwaysUnpacked = 64 << 20;
    private const int Expansion = 200;

    public static void CheckUnpacked(Origin origin, long packed, long unpacked)
    {
        if (unpacked > UnpackedBytes || (unpacked > AlwaysUnpacked && unpacked / Expansion > packed))
        {
            throw origin.Error(
                $"it unpacks to more than the limit of 16 GB, or to over 64 MB and {Expansion} times its size. If it is real data, save it as plain CSV."
            );
        }
    }

    public static void CheckSize(Origin origin, long rows, int columns)
    {
        if (rows > Rows || rows * columns > Cells)
        {
            throw origin.Error($"it holds more than the limit of {Rows} rows or {Cells} cells. Split it, or name fewer columns.");
        }
    }

    public static InputException TooManyColumns(Origin origin) =>
        origin.Error($"it has more than the limit of {Columns} columns. Save only the columns you need.");

    public static InputException TooManyLevels(Column column) =>
        column.Error($"has more than the limit of {Levels} different words and looks like an id. Leave it out, or group its values.");

    public static InputException CellTooLong(Origin origin, int line) =>
        origin.Error(line, "a cell is longer than the limit of 1 MB. Look for an unclosed quote, or shorten the cell.");
}
