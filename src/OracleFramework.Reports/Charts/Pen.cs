namespace OracleFramework.Reports.Charts;

/// <summary>How a series is drawn. Colours are Okabe and Ito's colour-blind-safe set, and each has its own marker shape too.</summary>
/// <param name="Colour">A colour that reads on both a light and a dark page.</param>
/// <param name="Marker">An SVG path relative to the point.</param>
/// <param name="Dashes">A dash pattern, for lines that are references and not measurements.</param>
internal sealed record Pen(string Colour, string? Marker = null, string? Dashes = null)
{
    public const string Circle = "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z";
    public const string Block = "m-9-5h18v10h-18z";

    public static Pen Blue { get; } = new("#1a7fc1", Circle);

    public static Pen Red { get; } = new("#d55e00", "m-3.5-3.5h7v7h-7z");

    public static Pen Orange { get; } = new("#e69f00", "m-4.5-4h9l-4.5 8.5z");

    public static Pen Grey { get; } = new("#858d97", Circle);

    public static Pen Ink { get; } = new("currentColor", Circle);

    public static Pen Reference { get; } = new("currentColor", Dashes: "5 4");

    public static IReadOnlyList<Pen> Series { get; } =
    [
        Blue,
        Red,
        new("#009e73", "m-4.5 4h9l-4.5-8.5z"),
        new("#cc79a7", "m0-5l5 5-5 5-5-5z"),
        Orange,
        new("#56b4e9", "m-1.5-5h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z"),
        Grey with
        {
            Marker = "m-4-4.5v9l8.5-4.5z",
        },
    ];
}
