using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Data;
using OracleFramework.Experiments;

namespace OracleFramework.Cli.Commands.Experiment;

internal sealed class RecordCommand()
    : ExperimentCommand(
        "record",
        "Record a file of outcomes, all or none. Late, partial and repeated files are fine.",
        "trial.db results.csv --outcome score",
        "trial.db fixes.csv --outcome score --correct"
    )
{
    private static readonly Setting<string> Outcomes = Setting.File(
        "outcomes",
        "OUTCOMES",
        "A row for each outcome, with its unit's id; or - for standard input. A blank outcome stays pending."
    );
    private static readonly Setting<string> Column = ColumnSettings.Outcome.WithDefault("outcome");
    private static readonly Setting<bool> Correct = Setting.Switch("correct", "Let an outcome replace a different one. The old value is kept.") with
    {
        IsFlagOnly = true,
    };

    protected override IEnumerable<Setting> StepSettings =>
        [Outcomes, Column, ColumnSettings.Success, Correct, UnitFile.Id, .. ReaderSettings.All.Except([ReaderSettings.Categorical])];

    protected override Outcome Run(Invocation run, LiveExperiment experiment)
    {
        var column = run.Settings.Get(Column);
        var file = new UnitFile(run, Outcomes, experiment.Settings.Id, [new WantedColumn(column, ColumnKind.Number)]);
        var outcomes = file.Table.Outcomes(column, run.Settings.Find(ColumnSettings.Success));
        run.Notices.AddRange(file.Table.Notices);
        run.Context.Cancellation.ThrowIfCancellationRequested();
        var result = experiment.RecordAll(file.Ids, outcomes, new RecordOptions { Correct = run.Settings.IsOn(Correct), NameRow = file.NameRow });
        return new Outcome(result, page =>
            page.Line(
                    $"Recorded {result.Recorded} new outcome(s); {result.Corrected} corrected, {result.Unchanged} already known, {result.Blank} blank."
                )
                .Line($"{result.Pending} assigned unit(s) have no outcome yet.")
        );
    }
}
