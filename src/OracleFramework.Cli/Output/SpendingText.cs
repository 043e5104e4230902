using OracleFramework.Designs;

namespace OracleFramework.Cli.Output;

/// <summary>What the readable forms of a simulation, a replay and a plan add for frames and costs.</summary>
internal static class SpendingText
{
    /// <summary>The units enrolled and their cost, where costs were given. Otherwise both are n.</summary>
    public static (string, Func<T, string>)[] Columns<T>(IReadOnlyList<double>? costs, Func<T, double?> enrolled, Func<T, double?> cost) =>
        costs is null ? [] : [(">enrolled", row => Figures.Fixed(enrolled(row), 0)), (">cost", row => Figures.Number(cost(row)))];

    public static string OfFrame(int? frameSize) => frameSize is { } candidates ? $" of {candidates} candidates" : "";

    public static TextPage Favoured(TextPage page, IReadOnlyList<EnrolmentDriver>? favoured) =>
        favoured is { Count: > 0 }
            ? EnrolmentText.Describe(page.Paragraph("Whom the low-switching design enrols in its last batch:"), favoured)
            : EnrolmentText.Describe(page, favoured);
}
