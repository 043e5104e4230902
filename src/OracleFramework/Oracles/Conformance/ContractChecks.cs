using static System.FormattableString;

namespace OracleFramework.Oracles.Conformance;

/// <summary>What <see cref="IOracle"/> and <see cref="IOracleModel"/> promise on ordinary data.</summary>
internal sealed class ContractChecks(Probe probe)
{
    private const int LargerRows = 800;

    // A vectorised kernel may add in another order at the end of a block.
    private const double RoundOff = 1e-9;

    public IEnumerable<Requirement> All(ConformanceOptions options)
    {
        yield return new("valid-predictions", "On noisy data, means are finite and sds are finite and positive.", () =>
            probe.Expected.SdOutside(1e-9, 1e3)
        );
        yield return new("learns-signal", $"It learns a {options.Learns.ToString().ToLowerInvariant()} mean and sd from {LargerRows} rows.", () =>
            Learns(options.Learns)
        );
        yield return new("same-seed", "The same rows and seed give the same digits, whatever was fitted in between.", SameSeed);
        yield return new("thread-count", "One thread and eight give the same digits.", ThreadCount);
        yield return new("concurrent-use", "Fits and predictions that run side by side do not disturb each other.", ConcurrentUse);
        yield return new("block-independence", "A row's prediction does not depend on the rows beside it.", BlockIndependence);
        yield return new("mean-only", "A fit with MeanOnly gives the same mean.", MeanOnly);
        if (options.Registry is { } registry)
        {
            yield return new("save-and-load", "A saved and loaded model gives the same digits.", () => SaveAndLoad(registry));
        }
    }

    private string? Learns(LearnableSignal signal)
    {
        // Each limit is well under the error of the best fit of the next simpler kind.
        (Func<double, double> Mean, Func<double, double> Sd, double MeanLimit, double SdLimit) truth = signal switch
        {
            LearnableSignal.Constant => (_ => 5, _ => 2, 0.5, 0.4),
            LearnableSignal.Linear => (x => 6 * x, x => Math.Sqrt(0.1 + (4 * x)), 0.6, 0.33),
            _ => (x => 3 * Math.Sin(2 * Math.PI * x), x => 0.3 + (2.4 * x * x), 0.7, 0.45),
        };
        double[] x = probe.Uniform("signal", LargerRows),
            grid = [.. Enumerable.Range(0, 200).Select(i => (i + 0.5) / 200)];
        double[] outcomes = [.. probe.Noise("signal noise", LargerRows).Select((noise, i) => truth.Mean(x[i]) + (truth.Sd(x[i]) * noise))];
        var fitted = probe.Predict(Covariates.FromColumns(x), outcomes, Covariates.FromColumns(grid));
        string? Error(string quantity, double[] values, Func<double, double> exact, double limit) =>
            Math.Sqrt(values.Select((value, i) => Math.Pow(value - exact(grid[i]), 2)).Average()) is var error && error > limit
                ? Invariant($"The root mean squared error of the {quantity} is {error:G3}, above {limit}.")
                : null;
        return Error("mean", fitted.Mean, truth.Mean, truth.MeanLimit) ?? Error("sd", fitted.Sd, truth.Sd, truth.SdLimit);
    }

    private string? SameSeed()
    {
        var expected = probe.Expected;
        probe.Fit(probe.Training, probe.Noise("other outcomes", Probe.Rows));
        return Predictions.Of(probe.Model, probe.Queries).DifferenceFrom(expected, 0)
            ?? probe.Predict(probe.Training, probe.Outcomes, probe.Queries).DifferenceFrom(expected, 0);
    }

    private string? ThreadCount()
    {
        var x = probe.Uniform("threads", 300);
        double[] outcomes = [.. probe.Noise("threads noise", x.Length).Select((noise, i) => x[i] * (3 + noise))];

        // Enough rows to be predicted in more than one block.
        var queries = Covariates.FromColumns(probe.Uniform("threads queries", 9000));
        Predictions On(RunContext context) => Predictions.Of(probe.Oracle.Train(Covariates.FromColumns(x), outcomes, context), queries, context);
        return On(probe.Context with { Threads = 8 }).DifferenceFrom(On(probe.Context with { Threads = 1 }), 0);
    }

    private string? ConcurrentUse()
    {
        var (model, queries) = (probe.Model, probe.Queries);
        var alone = Enumerable
            .Range(0, 4)
            .Select(start => queries.Slice(start, 30))
            .Select(rows => (Rows: rows, Expected: Predictions.Of(model, rows)))
            .ToArray();
        var expected = probe.Expected;

        // Threads of their own, since a busy pool would run these one after another.
        var workers = alone.Select(
            (work, worker) =>
                Task.Factory.StartNew(
                    () =>
                        Enumerable
                            .Range(0, 50)
                            .Select(_ => Predictions.Of(model, work.Rows).DifferenceFrom(work.Expected, 0))
                            .FirstOrDefault(fault => fault is not null)
                        ?? (worker < 2 ? probe.Predict(probe.Training, probe.Outcomes, queries).DifferenceFrom(expected, 0) : null),
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
        );
        return Task.WhenAll(workers).GetAwaiter().GetResult().FirstOrDefault(fault => fault is not null);
    }

    private string? BlockIndependence()
    {
        var queries = probe.Queries;
        var singly = Enumerable.Range(0, queries.Rows).Select(row => Predictions.Of(probe.Model, queries.Slice(row, 1))).ToArray();
        return new Predictions([.. singly.Select(row => row.Mean[0])], [.. singly.Select(row => row.Sd[0])]).DifferenceFrom(probe.Expected, RoundOff);
    }

    private string? MeanOnly()
    {
        var model = probe.Oracle.Train(new OracleTask(probe.Training, probe.Outcomes, probe.Context) { MeanOnly = true });
        return Predictions.Difference("mean", model.PredictMean(probe.Queries), probe.Expected.Mean, 0);
    }

    private string? SaveAndLoad(OracleRegistry registry)
    {
        var rows = new Covariates(
            CovariateColumn.Numeric("x1", probe.X1.Select((x, i) => i % 9 == 0 ? double.NaN : x).ToArray()),
            CovariateColumn.Text("level", probe.X2.Select(x => x < 0.5 ? "low" : "high"))
        );
        var model = probe.Fit(rows, probe.Outcomes);
        using var file = new MemoryStream();
        model.Save(file);
        file.Position = 0;
        return Predictions.Of(FittedOracle.Load(file, registry), rows).DifferenceFrom(Predictions.Of(model, rows), 0);
    }
}
