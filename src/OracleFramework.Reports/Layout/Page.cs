using OracleFramework.Reports.Charts;

namespace OracleFramework.Reports.Layout;

/// <summary>One chart across the page, or several side by side, with a caption that says what is drawn.</summary>
internal sealed record Figure(string Heading, string Caption, params IReadOnlyList<Chart> Charts);

/// <summary>Rows of text. The first cell names its row.</summary>
internal sealed record Table(string Heading, IReadOnlyList<string> Columns, IEnumerable<IReadOnlyList<string>> Rows)
{
    public IEnumerable<string> Notes { get; init; } = [];

    /// <summary>Detail that stays closed until the reader opens it.</summary>
    public bool IsFolded { get; init; }
}

/// <summary>What a report says, apart from how it looks. The finding's first sentence is the headline, and the first figure is the main one.</summary>
internal sealed record Page(
    string Title,
    IReadOnlyList<string> Finding,
    IReadOnlyList<Figure> Figures,
    IReadOnlyList<Table> Tables,
    IReadOnlyList<string> Guide
)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
