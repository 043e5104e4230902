using OracleFramework.Rates;
using OracleFramework.Reports.Charts;
using OracleFramework.Reports.Layout;
using OracleFramework.Studies;

namespace OracleFramework.Reports.Pages;

/// <summary>The learning curves of a rate study. Slopes are drawn only where a slope is a rate: not over losses that include the noise.</summary>
internal sealed class RateFigures(RateResult result)
{
    private const string Rows = "Training rows (log scale)";
    private readonly double _multiplier = Study.MarginInErrors(result.Replications);

    private readonly OracleRates[] _shown =
    [
        .. result
            .Results.Index()
            .OrderBy(oracle => Math.Min(oracle.Item.Alpha.Rank, oracle.Item.Beta.Rank))
            .Take(Pen.Series.Count)
            .OrderBy(oracle => oracle.Index)
            .Select(oracle => oracle.Item),
    ];

    private string Omitted =>
        _shown.Length < result.Results.Count ? $" Only the {_shown.Length} best ranked of {result.Results.Count} oracles are drawn." : "";

    private string Zeros =>
        _shown.SelectMany(oracle => oracle.Curve).Any(point => point.MeanLoss <= 0 || point.SdLoss <= 0)
            ? " A value of zero has no place on a log scale and is not drawn."
            : "";

    public IEnumerable<Figure> All()
    {
        if (result.Exact)
        {
            yield return new Figure(
                "Error against the truth",
                $"Lower is better, and steeper is faster. Bands are 95% intervals from {Numbers.Count(result.Replications, "replication")}; dashed lines are reference slopes.{Zeros}{Omitted}",
                [.. RateTarget.Both.Select(target => AboveFloor(target, "Mean squared error (log scale)"))]
            );
            yield break;
        }

        yield return new Figure(
            "Held-out loss, noise included",
            $"Lower is better. Even a perfect oracle keeps the outcome's own noise, so these curves level off and their slopes are not rates. Bands are 95% intervals; all oracles are scored on the same rows, so their differences are better known than that.{Zeros}{Omitted}",
            [.. RateTarget.Both.Select(HeldOut)]
        );
        Chart[] identified =
        [
            .. RateTarget
                .Both.Where(target => _shown.Any(oracle => target.Rate(oracle).IsIdentified))
                .Select(target => AboveFloor(target, $"Loss for the {target.Name}, less its floor (log scale)")),
        ];
        if (identified.Length > 0)
        {
            yield return new Figure(
                "Loss above the estimated noise floor",
                "Only rates that the data identifies are drawn. Each floor was fitted to its own curve, which straightens it, and the 95% bands leave out the floor's uncertainty.",
                identified
            );
        }
    }

    private CurveChart HeldOut(RateTarget target) =>
        new($"The {target.Name}", Rows, "Held-out loss (log scale)", [.. _shown.Select(oracle => CurveOf(oracle, target, oracle.Oracle, 0))])
        {
            IsLogX = true,
            IsLogY = true,
        };

    private CurveChart AboveFloor(RateTarget target, string yTitle)
    {
        string Label(OracleRates oracle) =>
            target.Rate(oracle) is { Estimate: { } rate } estimate
                ? $"{oracle.Oracle}, {target.Symbol} = {Numbers.Fixed(rate, 2)}{(estimate.IsPowerLaw ? "" : " (no power law)")}"
                : $"{oracle.Oracle}, no slope";

        Curve[] curves =
        [
            .. _shown
                .Where(oracle => result.Exact || target.Rate(oracle).IsIdentified)
                .Select(oracle => CurveOf(oracle, target, Label(oracle), target.Rate(oracle).NoiseFloor ?? 0)),
        ];
        return new CurveChart($"The {target.Name}, rate {target.Symbol}", Rows, yTitle, [.. curves, .. Slopes(curves)])
        {
            IsLogX = true,
            IsLogY = true,
        };
    }

    private Curve CurveOf(OracleRates oracle, RateTarget target, string label, double floor) =>
        new(
            label,
            Pen.Series[Array.IndexOf(_shown, oracle)],
            [.. oracle.Curve.Select(point => new Reading(point.Size, target.Loss(point).Value - floor, _multiplier * target.Loss(point).Error))]
        );

    // The slopes fan out from the start of the curve that ends lowest.
    private IEnumerable<Curve> Slopes(Curve[] curves)
    {
        if (curves.Where(curve => curve.Points[0].Y > 0).MinBy(curve => curve.Points[^1].Y)?.Points is not [var first, .., var last])
        {
            return [];
        }

        Curve Slope(string name, double rate, string dashes) =>
            new(
                name,
                Pen.Grey with
                {
                    Marker = null,
                    Dashes = dashes,
                },
                [new(first.X, first.Y), new(last.X, first.Y * Math.Pow(last.X / first.X, -rate))]
            );
        return
        [
            Slope("rate 1", 1, "7 4"),
            result.MinimaxRate is { } minimax and < 1
                ? Slope($"minimax rate {Numbers.Fixed(minimax, 2)}", minimax, "2 3")
                : Slope("rate 0.5", 0.5, "2 3"),
        ];
    }
}
