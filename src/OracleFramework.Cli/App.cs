using System.Globalization;
using OracleFramework.Cli.Commands;
using OracleFramework.Cli.Commands.Experiment;
using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Files;
using OracleFramework.Cli.Output;

namespace OracleFramework.Cli;

/// <summary>One run of the tool: parse, check the paths, run the command, print.</summary>
internal static class App
{
    public const string Name = "oraclefx";
    public const string Interrupted = "Interrupted.";

    /// <summary>Every command, in the order that help lists them.</summary>
    public static IReadOnlyList<CliCommand> Commands { get; } =
    [
        new EstimateCommand(),
        new PlanCommand(),
        new InitCommand(),
        new AssignCommand(),
        new EnrolCommand(),
        new RecordCommand(),
        new AdvanceCommand(),
        new StatusCommand(),
        new LiveEstimateCommand(),
        new ExportCommand(),
        new BackupCommand(),
        new ReplayCommand(),
        new SimulateCommand(),
        new RatesCommand(),
        new MergeCommand(),
        new FitCommand(),
        new PredictCommand(),
        new GenerateCommand(),
        new PaperTablesCommand(),
        new OraclesCommand(),
        new ScenariosCommand(),
        new SchemaCommand(),
    ];

    /// <summary>The help of each first word that commands share, such as "experiment" in "experiment init".</summary>
    public static IReadOnlyDictionary<string, string> Groups { get; } =
        new Dictionary<string, string> { ["experiment"] = "Run a live experiment: assign units, record outcomes, adapt and estimate." };

    public static int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation = default)
    {
        CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
        CliCommand? command = null;
        try
        {
            var line = new CommandLine(arguments);
            command = line.Command;
            if (command is null)
            {
                return line.ShowHelp(terminal);
            }

            var settings = line.ReadSettings();
            OutputPaths.Check(settings);
            var invocation = new Invocation(settings, terminal, cancellation);
            return Emitter.Emit(command.Run(invocation), invocation);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            terminal.Note(Interrupted);
            return ExitCode.Failure;
        }
        catch (Exception error)
        {
            terminal.Error(
                error is OutOfMemoryException
                    ? "There is not enough memory. Use fewer rows, a smaller n or fewer --threads."
                    : FlagHints.MessageOf(error, command)
            );
            return error is InputException ? ExitCode.BadInput : ExitCode.Failure;
        }
    }
}
