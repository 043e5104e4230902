using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace OracleFramework.Data;

/// <summary>Writes UTF-8 text with LF line ends, the same in every culture.</summary>
internal static class DelimitedOutput
{
    private const int BufferBytes = 1 << 16;

    // Every common separator is quoted, so that a spreadsheet in another locale cannot split a formula out of a cell.
    private static readonly SearchValues<char> _needQuotes = SearchValues.Create("\",;|\t\r\n");

    public static void Write(Stream stream, OutputColumn[] columns, char delimiter)
    {
        var buffer = new ArrayBufferWriter<byte>(2 * BufferBytes);
        for (var row = -1; row < columns[0].Count; row++)
        {
            var start = buffer.WrittenCount;
            for (var column = 0; column < columns.Length; column++)
            {
                WriteCell(buffer, columns[column], row);
                if (columns.Length == 1 && buffer.WrittenCount == start)
                {
                    // Most readers would skip an empty line.
                    buffer.Write("\"\""u8);
                }

                buffer.GetSpan(1)[0] = (byte)(column + 1 < columns.Length ? delimiter : '\n');
                buffer.Advance(1);
            }

            if (buffer.WrittenCount >= BufferBytes)
            {
                stream.Write(buffer.WrittenSpan);
                buffer.ResetWrittenCount();
            }
        }

        stream.Write(buffer.WrittenSpan);
        stream.Flush();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteCell(ArrayBufferWriter<byte> buffer, OutputColumn column, int row)
    {
        var length = 0;
        switch (column.Values)
        {
            case not null when row < 0:
                WriteText(buffer, column.Name);
                break;
            case ReadOnlyMemory<double> numbers when numbers.Span[row] is var number && !double.IsNaN(number):
                number.TryFormat(buffer.GetSpan(32), out length, default, NumberFormatInfo.InvariantInfo);
                break;
            case ReadOnlyMemory<int> integers:
                integers.Span[row].TryFormat(buffer.GetSpan(16), out length, default, NumberFormatInfo.InvariantInfo);
                break;
            case IReadOnlyList<string?> texts when texts[row] is { Length: > 0 } text:
                WriteText(buffer, text);
                break;
        }

        buffer.Advance(length);
    }

    private static void WriteText(ArrayBufferWriter<byte> buffer, string text)
    {
        text = FormulaGuard.Add(text);
        var quoted = text.AsSpan().ContainsAny(_needQuotes) || text is [<= ' ' or '`' or '\uFEFF', ..] or [.., <= ' '];
        Encoding.UTF8.GetBytes(quoted ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text, buffer);
    }
}
