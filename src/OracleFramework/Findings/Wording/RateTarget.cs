using OracleFramework.Rates;

namespace OracleFramework.Wording;

/// <summary>One of the two things that an oracle learns, and where a rate study keeps its figures.</summary>
internal sealed record RateTarget(
    string Name,
    string Symbol,
    Func<OracleRates, RateEstimate> Rate,
    Func<CurvePoint, (double Value, double Error)> Loss
)
{
    public static RateTarget Mean { get; } = new("mean", "α", oracle => oracle.Alpha, point => (point.MeanLoss, point.MeanLossError));

    public static RateTarget Sd { get; } = new("sd", "β", oracle => oracle.Beta, point => (point.SdLoss, point.SdLossError));

    public static IReadOnlyList<RateTarget> Both { get; } = [Mean, Sd];

    public static string LossName(RateResult result) => result.Exact ? "error" : "held-out loss";

    public static string Describe(RateEstimate rate) =>
        rate.IsIdentified
            ? $"{Numbers.Fixed(rate.Estimate, 2)} ({Numbers.Fixed(rate.Lower, 2)} to {Numbers.Fixed(rate.Upper, 2)})"
            : "not identified";
}
