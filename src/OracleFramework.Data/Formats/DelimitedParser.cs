using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Data;

/// <summary>
/// Splits UTF-8 text into records. A quote counts only at the start of a field, so 5" is plain text;
/// an unclosed quote is reported, and a space as the delimiter stands for any run of blanks.
/// </summary>
internal sealed class DelimitedParser(byte delimiter, Origin origin)
{
    /// <summary>The delimiter of a file with one column.</summary>
    public const byte None = (byte)'\n';

    private const int NeedsMore = -1;
    private const int NotQuoted = -2;
    private const int Unclosed = -3;

    private readonly byte _otherDelimiter = delimiter == ' ' ? (byte)'\t' : delimiter;
    private int _line = 1;

    /// <summary>Why parsing stopped short of the end, if it did.</summary>
    public InputException? Fault { get; private set; }

    /// <summary>Adds the whole records at the start of the block's bytes, and returns how many bytes they took.</summary>
    public int Parse(RecordBlock block, int length, bool isLast, int mostRecords = int.MaxValue)
    {
        var text = block.Bytes.AsSpan(0, length);
        var start = 0;
        while (start < length && block.Count < mostRecords)
        {
            var breaks = 0;
            var end = SplitPlainLine(block, text, start) ?? ParseRecord(block, text, start, isLast, ref breaks);
            if (end < 0)
            {
                break;
            }

            block.EndRecord(_line);
            (_line, start) = (_line + 1 + breaks, end);
        }

        return start;
    }

    private static int LineBreaks(ReadOnlySpan<byte> text) => text.Count((byte)'\n') + text.Count((byte)'\r') - text.Count("\r\n"u8);

    // CR CR LF is what a Windows program writes when it translates line ends twice.
    private static int AfterLineEnd(ReadOnlySpan<byte> text, int at) =>
        at
        + text[at..] switch
        {
            [] => 0,
            [13, 10, ..] => 2,
            [13, 13, 10, ..] => 3,
            _ => 1,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Field Bare(ReadOnlySpan<byte> text, int start, int end)
    {
        while (start < end && text[start] is (byte)' ' or (byte)'\t')
        {
            start++;
        }

        while (end > start && text[end - 1] is <= (byte)' ' and ((byte)' ' or (byte)'\t' or 0 or 0x1A))
        {
            end--;
        }

        return new Field(start, end - start, CellForm.Bare);
    }

    /// <summary>The usual case, sixteen bytes at a time: a line without quotes that is too short to break a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? SplitPlainLine(RecordBlock block, ReadOnlySpan<byte> text, int start)
    {
        var length = text[start..].IndexOfAny((byte)'\n', (byte)'\r', (byte)'"');
        var end = start + length;
        if (delimiter == ' ' || length is < 0 or >= Limits.Columns || text[end] == '"' || end + Vector128<byte>.Count > text.Length)
        {
            return null;
        }

        var wanted = Vector128.Create(delimiter);
        for (var at = start; at < end; at += Vector128<byte>.Count)
        {
            var found = Vector128.Equals(Vector128.Create(text[at..]), wanted).ExtractMostSignificantBits();
            for (; found != 0 && at + BitOperations.TrailingZeroCount(found) < end; found &= found - 1)
            {
                var next = at + BitOperations.TrailingZeroCount(found);
                block.Add(Bare(text, start, next));
                start = next + 1;
            }
        }

        block.Add(Bare(text, start, end));
        return AfterLineEnd(text, end);
    }

    private int ParseRecord(RecordBlock block, ReadOnlySpan<byte> text, int at, bool isLast, ref int breaks)
    {
        for (var fields = 1; ; fields++)
        {
            var start = SkipBlanks(text, at);
            at = start < text.Length && text[start] == '"' ? ParseQuoted(block, text, start, isLast, ref breaks) : NotQuoted;
            if (at == NotQuoted)
            {
                at = EndOfBare(text, start);
                block.Add(Bare(text, start, at));
            }

            if (at == Unclosed)
            {
                return Stop(
                    origin.Error(_line + breaks, "a quote opens here and is not closed. Close it, and write a quote inside a quoted cell as two.")
                );
            }

            if ((at == NeedsMore ? text.Length : at) - start > Limits.CellBytes || fields > Limits.Columns)
            {
                return Stop(fields > Limits.Columns ? Limits.TooManyColumns(origin) : Limits.CellTooLong(origin, _line));
            }

            if (at != NeedsMore && delimiter == ' ')
            {
                at = SkipBlanks(text, at);
            }

            if (at == NeedsMore || (!isLast && at >= text.Length - 2))
            {
                return NeedsMore;
            }

            if (at == text.Length || text[at] is (byte)'\n' or (byte)'\r')
            {
                return AfterLineEnd(text, at);
            }

            at += delimiter == ' ' ? 0 : 1;
        }
    }

    private int ParseQuoted(RecordBlock block, ReadOnlySpan<byte> text, int start, bool isLast, ref int breaks)
    {
        var (close, form) = (start + 1, CellForm.Exact);
        while (true)
        {
            var next = text[close..].IndexOf((byte)'"');
            if (next < 0)
            {
                return isLast ? Unclosed : NeedsMore;
            }

            close += next;
            if (close + 1 == text.Length || text[close + 1] != '"')
            {
                break;
            }

            (close, form) = (close + 2, CellForm.Escaped);
        }

        var content = text[(start + 1)..close];
        var inside = content.ContainsAny((byte)'\n', (byte)'\r') ? LineBreaks(content) : 0;
        var end = delimiter == ' ' ? close + 1 : SkipBlanks(text, close + 1);
        if (end < text.Length && !EndsField(text[end]))
        {
            // Either text that merely starts with a quoted word, or a quote left open until a later line's.
            return inside == 0 ? NotQuoted : Unclosed;
        }

        breaks += inside;
        block.Add(new Field(start + 1, content.Length, form));
        return end;
    }

    private bool EndsField(byte next) => next == delimiter || next == _otherDelimiter || next is (byte)'\n' or (byte)'\r';

    private int EndOfBare(ReadOnlySpan<byte> text, int start)
    {
        var length = delimiter == ' ' ? text[start..].IndexOfAny(" \t\r\n"u8) : text[start..].IndexOfAny(delimiter, (byte)'\n', (byte)'\r');
        return length < 0 ? text.Length : start + length;
    }

    private int SkipBlanks(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && (text[at] == ' ' || (text[at] == '\t' && delimiter != '\t')))
        {
            at++;
        }

        return at;
    }

    private int Stop(InputException fault)
    {
        Fault = fault;
        return NeedsMore;
    }
}
