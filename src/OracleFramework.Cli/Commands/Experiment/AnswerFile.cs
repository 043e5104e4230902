using OracleFramework.Cli.Configuration;
using OracleFramework.Data;
using OracleFramework.Experiments;

namespace OracleFramework.Cli.Commands.Experiment;

/// <summary>The table of arms that assign and enrol write.</summary>
internal static class AnswerFile
{
    public static Setting<string> Out { get; } =
        Setting.OutputTable("out", "Write each row's id, arm, propensity, batch and group. Default: standard output.");

    public static OutputColumn[] Columns(string id, IReadOnlyList<Assignment> answers) =>
        [
            OutputColumn.Text(id, answers.Select(answer => answer.Id).ToArray()),
            OutputColumn.Integers("arm", answers.Select(answer => answer.Arm).ToArray()),
            OutputColumn.Numbers("propensity", answers.Select(answer => answer.Propensity).ToArray()),
            OutputColumn.Integers("batch", answers.Select(answer => answer.Batch).ToArray()),
            OutputColumn.Integers("group", answers.Select(answer => answer.Group).ToArray()),
        ];

    /// <summary>Returns where they went; null if the JSON is to hold them.</summary>
    public static string? Write(Invocation run, string id, IReadOnlyList<Assignment> answers)
    {
        if ((run.Settings.Find(Out) ?? (run.Settings.IsOn(CommonSettings.Json) ? null : "-")) is not { } path)
        {
            return null;
        }

        run.Settings.Resolve(Out, path);
        try
        {
            run.WriteTable(path, Columns(id, answers));
            return path;
        }
        catch (Exception error) when (error is IOException or InputException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"The units are assigned and stored, but the answers could not be written. Run the command again to get the same answers. {error.Message}",
                error
            );
        }
    }
}
