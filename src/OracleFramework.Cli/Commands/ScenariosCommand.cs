using OracleFramework.Cli.Output;
using OracleFramework.Simulation;

namespace OracleFramework.Cli.Commands;

internal sealed class ScenariosCommand()
    : CliCommand("scenarios", "List the synthetic scenarios that simulate, rates and generate draw from.", "--json")
{
    public override Outcome Run(Invocation run)
    {
        var scenarios = Scenarios
            .BuiltIn.Concat(run.AddedScenarios)
            .Select(scenario => new
            {
                scenario.Name,
                scenario.Description,
                scenario.Dimension,
                scenario.Arms,
                scenario.Effect,
                scenario.Effects,
                UnitBound = scenario.Bound(1),
                scenario.MinimaxRate,
            })
            .ToArray();
        return new Outcome(new { Scenarios = scenarios }, page =>
            page.Table(
                scenarios,
                ("scenario", s => s.Name),
                (">covariates", s => Figures.Count(s.Dimension)),
                (">effect", s => string.Join(", ", s.Effects.Select(effect => Figures.Fixed(effect, 3)))),
                (">n V*", s => Figures.Number(s.UnitBound)),
                ("", s => s.Description)
            )
        );
    }
}
