using OracleFramework.Cli.Configuration;
using OracleFramework.Data;
using OracleFramework.Experiments;

namespace OracleFramework.Cli.Commands.Experiment;

/// <summary>The table of arms that assign and enrol write.</summary>
internal static class AnswerFile
{
    public static Setting<string> Out { get; } =
        Setting.OutputTable("out", "Write each row's id, arm, propensity (one for each of several arms), batch and group. Default: standard output.");

    public static OutputColumn[] Columns(ExperimentSettings experiment, IReadOnlyList<Assignment> answers) =>
        [
            OutputColumn.Text(experiment.Id, answers.Select(answer => answer.Id).ToArray()),
            ArmText.AreNamed(experiment)
                ? OutputColumn.Text("arm", answers.Select(answer => experiment.Arms[answer.Arm]).ToArray())
                : OutputColumn.Integers("arm", answers.Select(answer => answer.Arm).ToArray()),
            .. Probabilities(experiment, arm => answers.Select(answer => answer.Probabilities?[arm] ?? answer.Propensity).ToArray()),
            OutputColumn.Integers("batch", answers.Select(answer => answer.Batch).ToArray()),
            OutputColumn.Integers("group", answers.Select(answer => answer.Group).ToArray()),
        ];

    /// <summary>Several arms have no column "propensity", which an estimate of two of them could take for theirs.</summary>
    public static IEnumerable<OutputColumn> Probabilities(ExperimentSettings experiment, Func<int, ReadOnlyMemory<double>> ofArm) =>
        ArmText.AreSeveral(experiment)
            ? experiment.ProbabilityColumns.Select((name, arm) => OutputColumn.Numbers(name, ofArm(arm)))
            : [OutputColumn.Numbers("propensity", ofArm(1))];

    /// <summary>The JSON fields for answers that went to this path, or to none.</summary>
    public static object Fields(ExperimentSettings experiment, IReadOnlyList<Assignment> answers, string? path)
    {
        object Named(Assignment answer) =>
            answer.Probabilities is { } each
                ? new { answer.Id, Arm = experiment.Arms[answer.Arm], Probabilities = experiment.Arms.Zip(each).ToDictionary(), answer.Batch, answer.Group }
                : new { answer.Id, Arm = experiment.Arms[answer.Arm], answer.Propensity, answer.Batch, answer.Group };
        return path is not null ? new { Out = path }
            : ArmText.AreNamed(experiment) ? new { Assignments = answers.Select(Named) }
            : new { Assignments = answers };
    }

    /// <summary>Returns where they went; null if the JSON is to hold them.</summary>
    public static string? Write(Invocation run, ExperimentSettings experiment, IReadOnlyList<Assignment> answers)
    {
        if ((run.Settings.Find(Out) ?? (run.Settings.IsOn(CommonSettings.Json) ? null : "-")) is not { } path)
        {
            return null;
        }

        run.Settings.Resolve(Out, path);
        try
        {
            run.WriteTable(path, Columns(experiment, answers));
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
