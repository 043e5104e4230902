using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Data;

namespace OracleFramework.Cli.Commands;

internal sealed class GenerateCommand()
    : CliCommand(
        "generate",
        "Write a synthetic trial from a scenario, with each unit's true mean and sd.",
        "--scenario smooth-2d --n 2000 --out trial.csv"
    )
{
    private static readonly Setting<int> N = DesignSettings.N.WithDefault(2000);
    private static readonly Setting<double> Propensity = Setting.Number("propensity", "Every unit's probability of treatment.").WithDefault(0.5);
    private static readonly Setting<string> Out = Setting.OutputTable("out", "The file to write, or - for standard output.");

    protected override IEnumerable<Setting> OwnSettings => [OracleSettings.Scenario, N, Propensity, Out];

    public override Outcome Run(Invocation run)
    {
        var (scenario, n, path) = (OracleSettings.FindScenario(run), run.Settings.Get(N), run.Settings.Get(Out));
        var drawn = scenario.Generate(n, run.Settings.Get(Propensity), run.Context.Seed);
        OutputColumn[] columns =
        [
            .. (drawn.Trial.Covariates?.Columns ?? []).Select(OutputColumn.From),
            OutputColumn.Integers("arm", Array.ConvertAll(drawn.Trial.Treated.ToArray(), treated => treated ? 1 : 0)),
            OutputColumn.Numbers("outcome", drawn.Trial.Outcomes),
            OutputColumn.Numbers("propensity", drawn.Trial.Propensities),
            OutputColumn.Numbers("trueMean", drawn.TrueMean),
            OutputColumn.Numbers("trueSd", drawn.TrueSd),
        ];
        run.WriteTable(path, columns);
        return new Outcome(
            new
            {
                Scenario = scenario.Name,
                N = n,
                scenario.Effect,
                Columns = columns.Select(column => column.Name),
                Out = path,
            },
            page => page.Line($"Wrote {n} synthetic units of {scenario.Name} to {path}. The true effect is {Figures.Number(scenario.Effect)}.")
        );
    }
}
