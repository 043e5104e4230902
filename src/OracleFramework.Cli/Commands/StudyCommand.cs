using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Cli.Studies;
using OracleFramework.Studies;

namespace OracleFramework.Cli.Commands;

/// <summary>A command whose replications can be split over threads, processes and machines.</summary>
internal abstract class StudyCommand(string name, string description, params string[] examples) : CliCommand(name, description, examples)
{
    /// <summary>Checks the settings, reads the data and records what was resolved.</summary>
    public abstract Study Prepare(Invocation run);

    /// <summary>The result from all of a study's shards.</summary>
    public abstract Outcome Summarize(IReadOnlyList<StudyShard> shards, Settings settings);

    public sealed override Outcome Run(Invocation run) => StudyRunner.Run(this, run);

    protected static Setting<int> Replications(string description) => Setting.Integer("replications", description);
}
