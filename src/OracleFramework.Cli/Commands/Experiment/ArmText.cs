using OracleFramework.Experiments;

namespace OracleFramework.Cli.Commands.Experiment;

/// <summary>How a live experiment's arms are shown.</summary>
internal static class ArmText
{
    /// <summary>The arms of an experiment that names none. Files and JSON give these as numbers.</summary>
    public static IReadOnlyList<string> Unnamed { get; } = ["0", "1"];

    public static bool AreNamed(ExperimentSettings settings) => !settings.Arms.SequenceEqual(Unnamed);

    public static bool AreSeveral(ExperimentSettings settings) => settings.Arms.Count > Unnamed.Count;
}
