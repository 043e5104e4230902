using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Oracles;

namespace OracleFramework.Cli.Commands;

internal sealed class PredictCommand() : CliCommand("predict", "Predict means and sds with a saved model.", "trial.model new.csv --out fitted.csv")
{
    private static readonly Setting<string> Model = Setting.File("model", "MODEL", "A model saved by 'oraclefx fit --save'.");
    private static readonly Setting<string> Rows = ColumnSettings.Data with { Placeholder = "NEW" };

    protected override IEnumerable<Setting> OwnSettings => [Model, Rows, Predictions.Out, Predictions.MeanOnly, .. ReaderSettings.All];

    public override Outcome Run(Invocation run)
    {
        var (file, registry) = (run.Input(Model), run.Oracles);
        var model = file.Read(stream =>
        {
            try
            {
                return FittedOracle.Load(stream, registry);
            }
            catch (InputException error)
            {
                throw new InputException($"{file.Name} is not a usable model. {error.Message}", error);
            }
        });
        var outcome = new Outcome(
            new
            {
                Oracle = model.Name,
                Model = model.Description,
                model.Covariates,
            },
            page => page.Line($"Loaded {model.Name} from {file.Name}.")
        );
        return Predictions.Write(run, model, Predictions.ReadRows(run, Rows, model.Covariates), outcome);
    }
}
