using System.Text.RegularExpressions;

namespace OracleFramework.Wording;

/// <summary>Says once what several messages say of different columns.</summary>
internal static partial class Repeats
{
    /// <summary>Messages that differ only in the column's name become the first of them, with the other names as <paramref name="list"/> writes them.</summary>
    public static IEnumerable<string> Fold(IEnumerable<string> messages, Func<string[], string> list) =>
        from message in messages.Distinct()
        group message by ColumnName().Replace(message, "", count: 1) into same
        let others = same.Skip(1).Select(message => ColumnName().Match(message).Value).ToArray()
        select others.Length == 0 ? same.First() : $"{same.First()} The same goes for {list(others)}.";

    // A name may hold an apostrophe, so it ends only at one that ends a word.
    [GeneratedRegex(@"(?<=\b(?:[Cc]ovariate|[Cc]olumn) )'.*?'(?=[ ,.;:]|$)")]
    private static partial Regex ColumnName();
}
