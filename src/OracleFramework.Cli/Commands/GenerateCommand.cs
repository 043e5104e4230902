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
    private static readonly Setting<double> Propensity = Setting
        .Number("propensity", "Every unit's probability of treatment. Several treatments share it, and by default all arms have equal shares.")
        .WithDefault(0.5);
    private static readonly Setting<string> Out = Setting.OutputTable("out", "The file to write, or - for standard output.");

    protected override IEnumerable<Setting> OwnSettings => [OracleSettings.Scenario, N, Propensity, Out];

    public override Outcome Run(Invocation run)
    {
        var (scenario, n, path) = (OracleSettings.FindScenario(run), run.Settings.Get(N), run.Settings.Get(Out));
        var propensity = run.Settings.IsGiven(Propensity) ? run.Settings.Get(Propensity) : 1 - (1.0 / scenario.Arms);
        var drawn = scenario.Generate(n, propensity, run.Context.Seed);
        var (trial, hasTwoArms) = (drawn.Trial, drawn.Trial.Arms.IsEmpty);
        OutputColumn[] columns =
        [
            .. (trial.Covariates?.Columns ?? []).Select(OutputColumn.From),
            OutputColumn.Integers("arm", hasTwoArms ? Array.ConvertAll(trial.Treated.ToArray(), treated => treated ? 1 : 0) : trial.Arms.ToArray()),
            OutputColumn.Numbers("outcome", trial.Outcomes),
            .. hasTwoArms
                ? [OutputColumn.Numbers("propensity", trial.Propensities)]
                : trial.ArmProbabilities.Select((column, arm) => OutputColumn.Numbers($"propensity_{arm}", column)),
            OutputColumn.Numbers("trueMean", drawn.TrueMean),
            OutputColumn.Numbers("trueSd", drawn.TrueSd),
        ];
        run.WriteTable(path, columns);
        var effects = $"{(hasTwoArms ? "effect is" : "effects are")} {string.Join(", ", scenario.Effects.Select(effect => Figures.Number(effect)))}";
        return new Outcome(
            new
            {
                Scenario = scenario.Name,
                N = n,
                scenario.Effect,
                scenario.Effects,
                Columns = columns.Select(column => column.Name),
                Out = path,
            },
            page => page.Line($"Wrote {n} synthetic units of {scenario.Name} to {path}. The true {effects}.")
        );
    }
}
