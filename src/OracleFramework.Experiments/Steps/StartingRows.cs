using OracleFramework.Designs;
using OracleFramework.Experiments.Storage;

namespace OracleFramework.Experiments.Steps;

/// <summary>Checks a new experiment's frame and history, and brings their covariates into the form in which a store compares them.</summary>
internal static class StartingRows
{
    private static readonly CategoryRule _rule = new(StoreFile.Version);

    /// <summary>The settings with both in that form. Either one fixes each covariate's kind.</summary>
    public static ExperimentSettings Settle(ExperimentSettings settings, List<Notice> notices)
    {
        var frame = settings.Frame is { } given ? Checked(given, settings) : null;
        var history = settings.History is { } earlier ? Checked(earlier, settings, notices) : null;
        if (frame is not null && history?.Covariates is not null)
        {
            notices.AddRange(frame.Covariates.Columns.Zip(history.Covariates.Columns, Compare).OfType<Notice>());
        }

        var columns = (frame?.Covariates ?? history?.Covariates)?.Columns;
        return settings with
        {
            Frame = frame,
            History = history,
            HistorySize = history is null ? null : history.Outcomes.Length - history.Outcomes.Span.Count(double.NaN),
            Categorical = columns is null ? settings.Categorical : [.. columns.Where(column => column.IsText).Select(column => column.Name)],
        };
    }

    private static Frame Checked(Frame frame, ExperimentSettings settings)
    {
        if (frame.Ids.Count == 0 || frame.Ids.Count != frame.Covariates.Rows)
        {
            throw new InputException($"The frame has {frame.Ids.Count} ids and {frame.Covariates.Rows} rows of covariates. Give both for each candidate.");
        }

        var firstRows = new Dictionary<string, int>(frame.Ids.Count, StringComparer.Ordinal);
        foreach (var (row, id) in frame.Ids.Index())
        {
            UserText.RequireId(id, row, frame.NameRow);
            if (!firstRows.TryAdd(id, row))
            {
                throw new InputException(
                    $"Id {UserText.Show(id)} is repeated: it is in {frame.NameRow(firstRows[id])} and in {frame.NameRow(row)}. A frame lists each candidate once."
                );
            }
        }

        return frame with { Covariates = Selected(frame.Covariates, settings, "frame") };
    }

    private static History Checked(History history, ExperimentSettings settings, List<Notice> notices)
    {
        if (history.Outcomes.Span.Count(double.NaN) is > 0 and var count)
        {
            notices.Add(new Notice("history-rows-unused", $"{count} row(s) of the history have no outcome, and are not used.").With("count", count));
        }

        if (settings.Covariates.Count == 0)
        {
            return history with { Covariates = null };
        }

        var covariates = Selected(history.Covariates ?? Covariates.None(history.Outcomes.Length), settings, "history");
        return covariates.Columns.FirstOrDefault(UnitCovariates.IsEmpty) is { } empty
            ? throw Lacking("history", $"has no value of the covariate {UserText.Show(empty.Name)}")
            : history with { Covariates = covariates };
    }

    private static Covariates Selected(Covariates given, ExperimentSettings settings, string source)
    {
        if (settings.Covariates.Except(given.Columns.Select(column => column.Name)).FirstOrDefault() is { } absent)
        {
            throw Lacking(source, $"lacks the covariate {UserText.Show(absent)}");
        }

        return settings.Categorical.FirstOrDefault(name => !given[name].IsText) is { } numeric
            ? throw new InputException($"Covariate {UserText.Show(numeric)} is named as categorical, but the {source} gives it as numbers. Give it as text.")
            : UnitCovariates.Select(settings, _rule, given, given.Rows);
    }

    private static InputException Lacking(string source, string fault) =>
        new($"The {source} {fault}. Add it there, or leave it out of the covariates.") { Settings = [nameof(ExperimentSettings.Covariates)] };

    /// <summary>A covariate with nothing in common is likely coded in two ways, which costs variance but no bias.</summary>
    private static Notice? Compare(CovariateColumn candidates, CovariateColumn earlier)
    {
        var name = UserText.Show(candidates.Name);
        if (candidates.IsText != earlier.IsText)
        {
            var (inFrame, inHistory) = candidates.IsText ? ("categories", "numbers") : ("numbers", "categories");
            throw new InputException($"Covariate {name} holds {inFrame} in the frame, but {inHistory} in the history. Give it in one way in both.");
        }

        var overlaps = candidates.IsText ? candidates.Levels.Intersect(earlier.Levels).Any() : Overlap(Extent(candidates), Extent(earlier));
        var message = $"Covariate {name} has no {(candidates.IsText ? "category" : "part of its range")} in common between the frame and the history, "
            + "so the history may mislead the design. Check that both code it in the same way.";
        return overlaps ? null : new Notice("history-unlike-frame", message).With("column", candidates.Name);
    }

    private static bool Overlap((double Least, double Most) first, (double Least, double Most) second) =>
        first.Least <= second.Most && second.Least <= first.Most;

    private static (double Least, double Most) Extent(CovariateColumn column)
    {
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in column.Numbers.Span)
        {
            (least, most) = (double.MinNumber(least, value), double.MaxNumber(most, value));
        }

        return (least, most);
    }
}
