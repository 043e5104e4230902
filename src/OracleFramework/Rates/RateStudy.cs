using System.Diagnostics;
using OracleFramework.Designs;
using OracleFramework.Oracles;
using OracleFramework.Simulation;
using OracleFramework.Studies;

namespace OracleFramework.Rates;

/// <summary>Measures the rates α and β at which oracles' errors fall, by fitting each on a ladder of sample sizes.</summary>
public sealed class RateStudy : Study
{
    private const string StudyKind = "rates";

    // A squared error below this share of the outcome's variance is an exact fit.
    private const double RoundOff = 1e-18;
    private readonly RateSource _source;
    private readonly RateOptions _options;
    private readonly RateOutline _outline;

    /// <summary>A study on fresh draws from one arm of a scenario.</summary>
    public RateStudy(Scenario scenario, RateOptions options)
        : this(RateSource.Of(scenario, options.Treated), options) { }

    /// <summary>A study on subsamples of a user's rows.</summary>
    public RateStudy(RateData data, RateOptions options)
        : this(RateSource.Of(data), options) { }

    private RateStudy(RateSource source, RateOptions options)
        : base(options.Replications ?? (source.HasTruth ? 100 : 30), mostParts: 1000, options.Seed)
    {
        Require.InRange("replications", Replications, 2, 100_000);
        Require.SomeAndDistinct("oracle", [.. options.Oracles.Select(oracle => oracle.Name)]);
        Require.InRange("alpha", options.Alpha, 0.001, 1);
        Require.InRange("beta", options.Beta, 0.001, 1);
        _ = new Design(options.N, hasCovariates: true, new DesignOptions { Batches = options.Batches });
        (_source, _options) = (source, source.HasTruth ? options with { Reference = null } : options);
        RatedOracle[] oracles =
        [
            .. options.Oracles.Select(oracle => new RatedOracle(
                oracle.Name,
                options.Alpha ?? oracle.DeclaredRates(source.Dimension)?.Alpha,
                options.Beta ?? oracle.DeclaredRates(source.Dimension)?.Beta
            )),
        ];
        _outline = new RateOutline(
            source.Name,
            source.Digest,
            source.HasTruth,
            source.FileRows,
            source.TestRows,
            source.MinimaxRate,
            source.Ladder(options.Sizes),
            oracles,
            _options.Reference?.Name,
            options.N,
            options.Batches,
            Replications,
            Seed,
            HasSavings: true
        );
    }

    /// <summary>The training sizes, rising.</summary>
    public IReadOnlyList<int> Sizes => _outline.Sizes;

    private protected override string Kind => StudyKind;

    private protected override object Outline => _outline;

    /// <summary>The result of a study from all its shards. Only the times to fit differ from an unsharded run.</summary>
    public static RateResult Merge(IEnumerable<StudyShard> shards)
    {
        var (outline, parts) = StudyShard.Join<RateOutline>(StudyKind, shards);
        return outline.Summarize(parts);
    }

    /// <summary>Runs every replication. The context gives threads, cancellation and progress; the seed is the study's.</summary>
    public RateResult Run(RunContext? context = null) => _outline.Summarize(RunParts(1, 1, context));

    private protected override double[] RunPart(int first, int end, RunContext context) =>
        [.. Enumerable.Range(first, end - first).SelectMany(replication => Replicate(replication, context))];

    private double[] Replicate(int replication, RunContext context)
    {
        var (test, draw) = _source.Draw(new RandomSource(Seed, "rates", replication));
        var samples = Array.ConvertAll(_outline.Sizes, size => draw(size));
        Prediction Fit(IOracle oracle, RateData sample)
        {
            var started = Stopwatch.GetTimestamp();
            var model = oracle.Train(sample.Covariates, sample.Outcomes, context);
            var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
            return new Prediction(model.PredictMean(test.Covariates, context), model.PredictSd(test.Covariates, context), seconds);
        }

        Prediction[][] fits = [.. _options.Oracles.Select(oracle => Array.ConvertAll(samples, sample => Fit(oracle, sample)))];
        var twin = Array.FindIndex(_outline.Oracles, oracle => oracle.Name == _outline.Reference);
        var reference =
            twin >= 0 ? fits[twin][^1]
            : _options.Reference is { } other ? Fit(other, samples[^1])
            : null;

        // Without the truth, every σ̂ is scored on one mean's residuals, so that β is not confounded with α.
        var yardstick = reference ?? fits.Select(curve => curve[^1]).MinBy(fit => SquaredError(fit.Mean, test.Outcomes.Span))!;
        var roundOff = RoundOff * Moments.Of(test.Outcomes.Span).Variance;
        double Error(double[] predictions, ReadOnlyMemory<double> truth) =>
            SquaredError(predictions, truth.Span) is var error && error > roundOff ? error : 0;
        double[] Losses(Prediction fit) =>
            _source.HasTruth
                ? [Error(fit.Mean, test.TrueMean), Error(fit.Sd, test.TrueSd), fit.Seconds]
                : [SquaredError(fit.Mean, test.Outcomes.Span), SdLoss(fit.Sd, yardstick.Mean, test.Outcomes.Span), fit.Seconds];

        // Where the true mean is known, it is the yardstick for savings.
        var centres = _source.HasTruth ? test.TrueMean.ToArray() : yardstick.Mean;
        double[] squares = [.. test.Outcomes.ToArray().Zip(centres, (outcome, centre) => (outcome - centre) * (outcome - centre))];
        var evenVariance = Error(centres, test.Outcomes);
        double[] Measures(Prediction fit) => [.. Losses(fit), EnrolmentSaving.TiltedVariance(fit.Sd, squares), evenVariance];
        return [.. fits.SelectMany(curve => curve).Append(yardstick).SelectMany(Measures)];
    }

    private static double SquaredError(double[] predictions, ReadOnlySpan<double> truth)
    {
        var sum = 0.0;
        for (var row = 0; row < truth.Length; row++)
        {
            sum += (predictions[row] - truth[row]) * (predictions[row] - truth[row]);
        }

        return sum / truth.Length;
    }

    /// <summary>The mean of r²/σ̂ + σ̂. σ̂ counts as at least a twentieth of the typical residual, as a design's floor would make it.</summary>
    private static double SdLoss(double[] sds, double[] means, ReadOnlySpan<double> outcomes)
    {
        double least = 0.05 * Math.Sqrt(SquaredError(means, outcomes)),
            sum = 0;
        for (var row = 0; row < sds.Length; row++)
        {
            var sd = Math.Max(sds[row], least);
            sum += sd > 0 ? ((outcomes[row] - means[row]) * (outcomes[row] - means[row]) / sd) + sd : 0;
        }

        return sum / sds.Length;
    }

    private sealed record Prediction(double[] Mean, double[] Sd, double Seconds);
}
