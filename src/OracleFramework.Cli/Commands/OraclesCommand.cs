using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Oracles;

namespace OracleFramework.Cli.Commands;

internal sealed class OraclesCommand()
    : CliCommand("oracles", "List the oracles with their options, defaults and declared rates.", "--dimension 5", "--plugin MyOracles.dll --json")
{
    private static readonly Setting<int> Dimension = Setting
        .Integer("dimension", "The number of covariates for which rates are shown.")
        .WithDefault(1);

    protected override IEnumerable<Setting> OwnSettings => [Dimension];

    public override Outcome Run(Invocation run)
    {
        var dimension = run.Settings.Get(Dimension) is var given and >= 1 and <= 1_000_000
            ? given
            : throw new InputException("--dimension must be from 1 to 1000000.");
        var oracles = run
            .Oracles.Definitions.Select(oracle => new
            {
                oracle.Name,
                oracle.Description,
                oracle.Options,
                DeclaredRates = oracle.DeclaredRates?.Invoke(dimension),
            })
            .ToArray();
        return new Outcome(new { Oracles = oracles, Default = OracleSettings.DefaultName }, page =>
        {
            foreach (var oracle in oracles)
            {
                page.Line($"{oracle.Name}: {oracle.Description}")
                    .Lines(
                        oracle.DeclaredRates is { } rates
                            ? [$"  Declared rates: alpha {Figures.Fixed(rates.Alpha, 2)}, beta {Figures.Fixed(rates.Beta, 2)}"]
                            : []
                    )
                    .Lines(oracle.Options.Select(Describe))
                    .Line();
            }

            page.Line($"Rates are for {dimension} covariate(s). The default oracle is {OracleSettings.DefaultName}.")
                .Line("Set options as in knn:k=30. MEAN/VARIANCE, as in linear/knn, pairs two learners.")
                .Line("noise=squares, as in auto:noise=squares, learns the sd from squared residuals alone, as the paper does.");
        });
    }

    private static string Describe(OracleOption option) =>
        $"  {option.Name} ({option.Minimum} to {option.Maximum}; {(option.Default is { } value ? $"default {value}" : "tuned by default")}): {option.Description}";
}
