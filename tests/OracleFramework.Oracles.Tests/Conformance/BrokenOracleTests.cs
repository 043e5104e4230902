using OracleFramework.Oracles.Conformance;

namespace OracleFramework.Oracles.Tests.Conformance;

/// <summary>Each oracle here is the sound <c>linear</c> with one fault, which the check for that fault must find.</summary>
public class BrokenOracleTests
{
    private static readonly IOracle Sound = OracleRegistry.Baselines.Create("linear");

    [Theory]
    [InlineData("nan", "valid-predictions", "Oracle 'nan' returned NaN as the mean")]
    [InlineData("negative-sd", "valid-predictions", "Oracle 'negative-sd' returned -")]
    [InlineData("throws", "valid-predictions", "Oracle 'throws' failed to fit: out of order")]
    [InlineData("variance-as-sd", "learns-signal", "error of the sd")]
    [InlineData("absolute-floor", "outcome-units", "times 1E-09")]
    [InlineData("raw-covariates", "covariate-units", "in place of")]
    [InlineData("counts-fits", "same-seed", "in place of")]
    [InlineData("counts-threads", "thread-count", "in place of")]
    [InlineData("tied-to-a-thread", "concurrent-use", "in place of")]
    [InlineData("counts-block", "block-independence", "in place of")]
    [InlineData("other-mean-alone", "mean-only", "in place of")]
    [InlineData("first-row", "row-order", "in place of")]
    [InlineData("first-column", "column-order", "in place of")]
    [InlineData("counts-columns", "constant-column", "in place of")]
    [InlineData("zero-far-away", "far-extrapolation", "is 0, outside")]
    [InlineData("no-notes", "few-rows", "No note")]
    [InlineData("zero-without-split", "no-varying-covariate", "is 0, outside")]
    [InlineData("divides-by-spread", "all-zero-outcomes", "NaN")]
    [InlineData("certain-of-zeros", "rare-outcome", "is 0, outside")]
    [InlineData("midrange", "outlier", "typical mean")]
    [InlineData("zero-when-unseen", "unseen-category", "is 0, outside")]
    [InlineData("missing-as-zero", "missing-values", "in place of")]
    [InlineData("drops-missing", "missing-values", "did not raise")]
    [InlineData("sound", "save-and-load", "cannot be saved")]
    public void A_fault_fails_its_check_and_is_described(string fault, string name, string detail)
    {
        var check = Assert.Single(Run(fault, OracleRegistry.Baselines), check => check.Name == name);

        Assert.False(check.Passed);
        Assert.Contains(detail, check.Detail);
        Assert.StartsWith($"FAIL  {name}: ", check.ToString());
    }

    [Fact]
    public void Without_a_fault_the_same_wrapper_passes() =>
        Assert.All(Run("sound", registry: null), check => Assert.True(check.Passed, check.Detail));

    [Theory]
    [InlineData("constant", LearnableSignal.Linear)]
    [InlineData("linear/constant", LearnableSignal.Linear)]
    [InlineData("linear", LearnableSignal.Curved)]
    [InlineData("strata/constant", LearnableSignal.Curved)]
    public void An_oracle_too_simple_for_the_signal_fails_only_that_check(string spec, LearnableSignal signal)
    {
        var checks = OracleConformance.Run(OracleRegistry.Baselines.Create(spec), new ConformanceOptions { Learns = signal });

        Assert.Equal("learns-signal", Assert.Single(checks, check => !check.Passed).Name);
    }

    [Fact]
    public void Cancellation_stops_the_run() =>
        Assert.Throws<OperationCanceledException>(() =>
            OracleConformance.Run(Sound, new ConformanceOptions { Context = new RunContext { Cancellation = new CancellationToken(canceled: true) } })
        );

    private static IReadOnlyList<ConformanceCheck> Run(string fault, OracleRegistry? registry) =>
        OracleConformance.Run(new Broken(fault), new ConformanceOptions { Learns = LearnableSignal.Linear, Registry = registry });

    private sealed class Broken(string fault) : IOracle
    {
        private int _fits;

        public string Name => fault;

        public static Covariates Prepare(string fault, Covariates rows) =>
            fault != "missing-as-zero"
                ? rows
                : new Covariates(
                    rows.Columns.Select(column =>
                        column.IsText
                            ? column
                            : CovariateColumn.Numeric(column.Name, Array.ConvertAll(column.Numbers.ToArray(), x => double.IsNaN(x) ? 0 : x))
                    )
                );

        public IOracleModel Fit(OracleTask task)
        {
            var outcomes = task.Outcomes.ToArray();
            int[] kept =
            [
                .. Enumerable.Range(0, outcomes.Length).Where(row => fault != "drops-missing" || !task.Covariates.Columns[0].IsMissing(row)),
            ];
            var model = Sound.Train(Prepare(fault, task.Covariates.Take(kept)), Array.ConvertAll(kept, row => outcomes[row]), task.Context);
            return new BrokenModel(
                fault,
                model,
                fault switch
                {
                    "throws" => throw new NotSupportedException("out of order"),
                    "nan" => double.NaN,
                    "counts-fits" => 1e-9 * Interlocked.Increment(ref _fits),
                    "counts-threads" => 1e-12 * task.Context.Threads,
                    "other-mean-alone" => task.MeanOnly ? 1e-9 : 0,
                    "first-row" => 0.01 * outcomes[0],
                    "first-column" => task.Covariates.Columns[0].Name == "x1" ? 0 : 0.01,
                    "counts-columns" => 0.01 * task.Covariates.Columns.Count,
                    "raw-covariates" => 1e-6 * task.Covariates.Columns[^1].Numbers.ToArray().Sum(),
                    "divides-by-spread" => 0 / (outcomes.Max() - outcomes.Min()),
                    "midrange" => (outcomes.Max() + outcomes.Min()) / 2,
                    _ => 0,
                }
            );
        }
    }

    private sealed class BrokenModel(string fault, FittedOracle sound, double bias) : IOracleModel
    {
        private readonly int _thread = Environment.CurrentManagedThreadId;

        public IReadOnlyList<string> Notes => fault == "no-notes" ? [] : sound.Notes;

        public void PredictMean(Covariates covariates, Span<double> mean)
        {
            var first = covariates.Columns[0];
            sound
                .PredictMean(Broken.Prepare(fault, covariates))
                .Select(
                    (value, row) =>
                        fault switch
                        {
                            "counts-block" => value + (1e-6 * covariates.Rows),
                            "tied-to-a-thread" when Environment.CurrentManagedThreadId != _thread => 0,
                            "zero-far-away" when !first.IsText && first.Numbers.Span[row] > 500 => 0,
                            "zero-when-unseen" when first.Levels.Contains("east") => 0,
                            "zero-without-split" when sound.Notes.Count > 0 => 0,
                            _ => value + bias,
                        }
                )
                .ToArray()
                .CopyTo(mean);
        }

        public void PredictSd(Covariates covariates, Span<double> sd) =>
            sound
                .PredictSd(Broken.Prepare(fault, covariates))
                .Select(value =>
                    fault switch
                    {
                        "negative-sd" => -value,
                        "variance-as-sd" => value * value,
                        "absolute-floor" => Math.Max(value, 1e-6),
                        "certain-of-zeros" when value < 0.2 => 0,
                        _ => value,
                    }
                )
                .ToArray()
                .CopyTo(sd);
    }
}
