namespace OracleFramework.Rates;

/// <summary>An oracle and the rates it is judged against.</summary>
internal sealed record RatedOracle(string Name, double? Alpha, double? Beta);

/// <summary>
/// The layout of a rate study's measurements, and the result that follows from them. Shards store it, so it is a format:
/// a replication holds (mean loss, sd loss, seconds) for each oracle and size, and then for the reference.
/// With <c>HasSavings</c>, which version 1 lacks, each of those is followed by the two variances of <see cref="EnrolmentSaving"/>.
/// </summary>
internal sealed record RateOutline(
    string Source,
    string Digest,
    bool HasTruth,
    int FileRows,
    int TestRows,
    double? MinimaxRate,
    int[] Sizes,
    RatedOracle[] Oracles,
    string? Reference,
    int N,
    int Batches,
    int Replications,
    long Seed,
    bool HasSavings = false
)
{
    private const int Seconds = 2;
    private const int TiltedVariance = 3;
    private const int EvenVariance = 4;
    private const int FewReplications = 10;

    private int Measures => 1 + (HasSavings ? EvenVariance : Seconds);

    public RateResult Summarize(double[][] parts)
    {
        double[][] replications = [.. parts.SelectMany(part => part).Chunk(Measures * ((Oracles.Length * Sizes.Length) + 1))];
        double[] Column(int fit, int measure) => Array.ConvertAll(replications, values => values[(fit * Measures) + measure]);

        // Subsamples of one file overlap, so the file's own sampling error adds to the Monte Carlo error.
        var fileShares = Array.ConvertAll(Sizes, size => FileRows == 0 ? 0 : (double)Math.Max(TestRows, HasTruth ? size : Sizes[^1]) / FileRows);
        LearningCurve Curve(int oracle, int measure) =>
            new(Sizes, [.. Sizes.Select((_, s) => Column((oracle * Sizes.Length) + s, measure))], fileShares, Seed);
        LearningCurve[][] curves = [.. Oracles.Select((_, oracle) => new[] { Curve(oracle, 0), Curve(oracle, 1) })];

        RateEstimate Rate(int oracle, int measure, double? declared)
        {
            var best = curves
                .Select(curve => curve[measure].Losses[^1])
                .Append(Column(Oracles.Length * Sizes.Length, measure))
                .MinBy(losses => losses.Average())!;
            var rate = HasTruth
                ? ExactRate.Of(curves[oracle][measure], declared)
                : HeldOutRate.Of(curves[oracle][measure], declared, best, hasReference: Reference is not null);
            return rate with
            {
                Rank = 1 + curves.Count(other => other[measure].Means[^1] < curves[oracle][measure].Means[^1]),
                IsClearlyBehind = curves[oracle][measure].EndsClearlyAbove(curves.Select(curve => curve[measure]).MinBy(curve => curve.Means[^1])!),
            };
        }

        CurvePoint Point(int oracle, int step)
        {
            var fit = (oracle * Sizes.Length) + step;
            var saving = HasSavings
                ? EnrolmentSaving.Pool(Column(fit, TiltedVariance), Column(fit, EvenVariance), FileShareOfSaving(Sizes[step]))
                : null;
            return new CurvePoint(Sizes[step], curves[oracle][0], curves[oracle][1], step, Column(fit, Seconds).Average(), saving);
        }

        OracleRates Result(RatedOracle oracle, int index)
        {
            RateEstimate alpha = Rate(index, 0, oracle.Alpha),
                beta = Rate(index, 1, oracle.Beta);
            return new OracleRates
            {
                Oracle = oracle.Name,
                Alpha = alpha,
                Beta = beta,
                Curve = [.. Sizes.Select((_, step) => Point(index, step))],
                Implication = (alpha, beta) is ({ Estimate: { } a, IsIdentified: true }, { Estimate: { } b, IsIdentified: true })
                    ? RateImplication.Of(a, b, N, Batches)
                    : null,
            };
        }

        return new RateResult
        {
            Source = Source,
            Exact = HasTruth,
            Replications = Replications,
            MinimaxRate = MinimaxRate,
            Results = [.. Oracles.Select(Result)],
            Notices = [.. Notices()],
        };
    }

    /// <summary>A mean over all N rows has t/(N − t) of the variance seen between test sets of t of them. Training on m rows adds about m/N at most.</summary>
    private double FileShareOfSaving(int size) => FileRows == 0 ? 0 : Math.Max((double)TestRows / (FileRows - TestRows), (double)size / FileRows);

    private IEnumerable<Notice> Notices()
    {
        if (!HasTruth)
        {
            yield return new Notice(
                "rates-without-truth",
                "The true mean and sd are unknown, so each rate comes from held-out loss above an estimated noise floor. The ranks are far more reliable than the rates."
            );
        }

        if (Replications < FewReplications)
        {
            var message = $"With only {Replications} replications the intervals are rough; use at least {FewReplications}.";
            var notice = new Notice("few-rate-replications", message) { Settings = [nameof(RateOptions.Replications)] };
            yield return notice.With("count", Replications).With("advised", FewReplications);
        }
    }
}
