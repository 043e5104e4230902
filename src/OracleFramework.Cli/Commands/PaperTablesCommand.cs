using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Simulation;
using static OracleFramework.Cli.Output.Figures;

namespace OracleFramework.Cli.Commands;

internal sealed class PaperTablesCommand()
    : CliCommand("paper-tables", "Rerun both tables of Li, Simchi-Levi and Zhao, and print them beside ours.", "--replications 100000")
{
    private const int CloseInErrors = 3;
    private const string Note =
        "The paper's 0.12 cannot be reached under its own clip: batches of 800 and 1200 hold every probability within [0.4, 0.6], "
        + "which gives an MSE of at least 0.1317. A floor of 0.05 in place of that clip, with pooled batches, reaches it.";

    private static readonly Setting<int> Replications = Setting.Integer("replications", "Experiments for each row.").WithDefault(5_000);
    private static readonly Setting<bool> PaperOnly = Setting
        .Switch("paper-only", "Leave out the rows that the paper does not have.")
        .WithDefault(false);

    protected override IEnumerable<Setting> OwnSettings => [Replications, PaperOnly];

    public override Outcome Run(Invocation run)
    {
        var replications = run.Settings.Get(Replications);
        var wanted = PaperRow.All.Where(row => row.PaperMse is not null || !run.Settings.Get(PaperOnly)).ToArray();
        var rows = wanted
            .Select(
                (row, index) =>
                {
                    var options = new SimulationOptions
                    {
                        Designs = [row.Design],
                        Oracles = [run.Oracles.Create("strata")],
                        N = [PaperRow.N],
                        Design = row.Options,
                        Replications = replications,
                        Seed = run.Context.Seed,
                    };
                    var ours = new SimulationStudy(Scenarios.Find(row.Scenario), options)
                        .Run(run.Context with { Progress = new RowProgress(run.Context.Progress, index, wanted.Length) })
                        .Results[0];
                    return new
                    {
                        row.Scenario,
                        row.Design,
                        row.Variant,
                        ours.BatchSizes,
                        row.PaperMse,
                        row.ExpectedMse,
                        ours.Mse,
                        ours.MseError,
                        row.PaperBias,
                        row.ExpectedBias,
                        ours.Bias,
                        ours.BiasError,
                        ours.Bound,
                        ours.VarianceRatio,
                        ours.VarianceRatioError,
                    };
                }
            )
            .ToArray();

        return new Outcome(
            new
            {
                Replications = replications,
                Results = rows,
                Note,
            },
            page =>
            {
                var known = Array.FindAll(rows, row => row.ExpectedMse is not null);
                var close = known.Count(row => Math.Abs(row.Mse - row.ExpectedMse!.Value) <= CloseInErrors * row.MseError);
                page.Line($"Our MSE is within {CloseInErrors} Monte Carlo errors of the expected one in {close} of the {known.Length} rows that have one.")
                    .Paragraph(
                        $"n = {PaperRow.N}, {replications} replications. Monte Carlo errors are in brackets; a table's rows share their draws, so they err together."
                    )
                    .Line("'Expected' is from an independent NumPy computation.")
                    .Line();
                foreach (var table in rows.GroupBy(row => row.Scenario))
                {
                    page.Line($"{table.Key}: bound V* = {Number(table.First().Bound)}")
                        .Table(
                            table,
                            ("design", r => r.Design),
                            ("preset", r => r.Variant),
                            ("batches", r => List(r.BatchSizes)),
                            (">paper's MSE", r => Number(r.PaperMse, 2)),
                            (">expected", r => Number(r.ExpectedMse)),
                            (">our MSE", r => WithError(r.Mse, r.MseError)),
                            (">variance / V*", r => Fixed(r.VarianceRatio, 3)),
                            (">paper's bias", r => Number(r.PaperBias, 3)),
                            (">our bias", r => WithError(r.Bias, r.BiasError))
                        );
                }

                page.Line(Note);
            }
        );
    }

    private sealed class RowProgress(IProgress<double>? whole, int row, int rows) : IProgress<double>
    {
        public void Report(double value) => whole?.Report((row + value) / rows);
    }
}
