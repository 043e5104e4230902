using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;

namespace OracleFramework.Cli.Commands;

internal sealed class SchemaCommand() : CliCommand("schema", "Print the JSON Schema of a configuration file.", "> oraclefx.schema.json")
{
    public override Outcome Run(Invocation run)
    {
        var schema = ConfigSchema.Build();
        if (run.Settings.IsOn(CommonSettings.Json))
        {
            return new Outcome(new { Schema = schema }, _ => { });
        }

        run.Terminal.Write(JsonText.Of(schema));
        return Outcome.Silent;
    }
}
