using OracleFramework.Cli.Configuration;
using OracleFramework.Data;
using OracleFramework.Designs;
using OracleFramework.Experiments;
using OracleFramework.Oracles;

namespace OracleFramework.Cli.Commands.Experiment;

/// <summary>The files that init may start from: a frame of candidates, and a history of earlier rows.</summary>
internal static class StartingFiles
{
    private static readonly Setting<string> FrameFile = File("frame", "The candidates to choose from: a row for each, with its id and covariates.");
    private static readonly Setting<string> HistoryFile = File("history", "Earlier rows with the same covariates. They guide the design, and are never scored.");
    private static readonly Setting<string> Outcome = ColumnSettings.Column("history-outcome", "The history's column of outcomes.");
    private static readonly Setting<string> Success = Setting.Text("history-success", "VALUE", "The value that counts as 1 in a history's outcome of two words.");
    private static readonly Setting<string> Treatment = ColumnSettings.Column("history-treatment", "The history's column of arms. Default: its rows inform every arm.");
    private static readonly Setting<string> Treated = Setting.Text("history-treated", "VALUE", "The treated arm's value in the history, where it is not plain.");
    private static readonly Setting<string> Control = Setting.Text("history-control", "VALUE", "The control arm's value in the history.");
    private static readonly Setting[] OfHistory = [Outcome, Success, Treatment, Treated, Control];

    // A plan's configuration holds it, and such a design must not start without its frame.
    private static readonly Setting<int> PlannedFrame = Setting.Integer("frame-size", "The number of candidates in the frame.") with { IsHidden = true };

    public static IReadOnlyList<Setting> All { get; } = [FrameFile, PlannedFrame, HistoryFile, .. OfHistory, .. ReaderSettings.All];

    public static ExperimentSettings AddTo(ExperimentSettings experiment, Invocation run)
    {
        RefuseUnused(run.Settings);
        WantedColumn[] covariates =
        [
            .. experiment.Covariates.Select(name => experiment.Categorical.Contains(name) ? new WantedColumn(name, ColumnKind.Category) : name),
        ];
        var frame = run.Settings.IsGiven(FrameFile) ? ReadFrame(run, experiment, covariates) : null;
        covariates = frame is null ? covariates : [.. frame.Covariates.Columns.Select(column => new CovariateSignature(column.Name, column.IsText))];
        return experiment with { Frame = frame, History = run.Settings.IsGiven(HistoryFile) ? ReadHistory(run, experiment.Arms, covariates) : null };
    }

    private static Setting<string> File(string name, string description) => Setting.Text(name, "FILE", description) with { Role = SettingRole.Input };

    private static void RefuseUnused(Settings settings)
    {
        void Require(bool isThere, string needed, IEnumerable<Setting> given)
        {
            if (!isThere && given.FirstOrDefault() is { } stray)
            {
                throw new InputException($"{stray.Label} needs {needed}. Give that too, or leave {stray.Label} out.");
            }
        }

        var (hasFrame, hasHistory) = (settings.IsGiven(FrameFile), settings.IsGiven(HistoryFile));
        Require(hasHistory, HistoryFile.Label, OfHistory.Where(settings.IsGiven));
        Require(hasFrame || hasHistory, $"{FrameFile.Label} or {HistoryFile.Label}", ReaderSettings.All.Except([ReaderSettings.Categorical]).Where(settings.IsFlag));
        if (!hasFrame && settings.Find(PlannedFrame) is { } size)
        {
            throw new InputException($"The design was planned for a frame of {size} candidates. Name their file with {FrameFile.Label}.");
        }
    }

    private static Frame ReadFrame(Invocation run, ExperimentSettings experiment, WantedColumn[] covariates)
    {
        var file = new UnitFile(run, FrameFile, experiment.Id, covariates);
        var frame = new Frame(file.Ids, file.Table.Covariates(experiment.Covariates)) { NameRow = file.NameRow };
        run.Notices.AddRange(file.Table.Notices);
        if (run.Settings.Find(PlannedFrame) is { } planned && planned != frame.Ids.Count)
        {
            var message = $"The design was planned for a frame of {planned} candidates, and runs on the {frame.Ids.Count} of {file.Table.Source}.";
            run.Notices.Add(new Notice("other-frame-size", message).With("planned", planned).With("candidates", frame.Ids.Count));
        }

        run.Settings.Resolve(PlannedFrame, null);
        return frame;
    }

    private static History ReadHistory(Invocation run, IReadOnlyList<string> arms, WantedColumn[] covariates)
    {
        var (settings, input) = (run.Settings, run.Input(HistoryFile));
        var options = ReaderSettings.Read(run) with { TextColumns = [] };
        var columns = new HistoryColumns
        {
            Outcome = settings.Get(Outcome),
            Success = settings.Find(Success),
            Covariates = covariates,
            Arms = arms,
            Treatment = settings.Find(Treatment),
            Treated = settings.Find(Treated),
            Control = settings.Find(Control),
        };
        try
        {
            var file = input.Read(stream => HistoryReader.Read(stream, input.Name, columns, options), folder => HistoryReader.Read(folder, columns, options));
            run.Notices.AddRange(file.Notices);
            return file.History;
        }
        catch (InputException error)
        {
            // The reader names a column's setting as it would for any trial, and here its flag has a prefix.
            throw new InputException(error.Message, error) { Settings = [.. error.Settings.Select(name => nameof(History) + name)] };
        }
    }
}
