using static System.FormattableString;

namespace OracleFramework.Oracles.Conformance;

/// <summary>Means and sds for some rows. Each comparison describes the first fault, or returns null.</summary>
internal sealed record Predictions(double[] Mean, double[] Sd)
{
    public static Predictions Of(FittedOracle model, Covariates rows, RunContext? context = null) =>
        new(model.PredictMean(rows, context), model.PredictSd(rows, context));

    public static string? Difference(string quantity, double[] actual, double[] expected, double tolerance) =>
        Enumerable
            .Range(0, expected.Length)
            .Where(row => !(Math.Abs(actual[row] - expected[row]) <= tolerance))
            .Select(row => Invariant($"The {quantity} of row {row + 1} is {actual[row]} in place of {expected[row]}."))
            .FirstOrDefault();

    public string? DifferenceFrom(Predictions expected, double tolerance) =>
        Difference("mean", Mean, expected.Mean, tolerance) ?? Difference("sd", Sd, expected.Sd, tolerance);

    public string? MeanOutside(double least, double most) => Outside("mean", Mean, least, most);

    public string? SdOutside(double least, double most) => Outside("sd", Sd, least, most);

    private static string? Outside(string quantity, double[] values, double least, double most) =>
        Array.FindIndex(values, value => value < least || value > most) is var row and >= 0
            ? Invariant($"The {quantity} of row {row + 1} is {values[row]:G6}, outside {least:G6} to {most:G6}.")
            : null;
}
