using System.Globalization;

namespace OracleFramework.Data;

/// <summary>
/// Reads a randomized trial. Rows of an arm that is not compared are dropped and reported, as are rows without an arm unless they are
/// a frame's candidates. Rows without an outcome stay.
/// </summary>
public static class TrialReader
{
    /// <summary>Reads a file, a folder of parts, or standard input when the path is "-".</summary>
    public static TrialFile Read(string path, TrialColumns columns, ReadOptions? options = null) =>
        Build(TableSource.Read(path, Request(columns, options)), columns);

    /// <summary>Reads a stream and leaves it open. Messages call it <paramref name="name"/>.</summary>
    public static TrialFile Read(Stream stream, string name, TrialColumns columns, ReadOptions? options = null) =>
        Build(TableSource.Read(stream, name, Request(columns, options)), columns);

    private static ReadRequest Request(TrialColumns columns, ReadOptions? options) =>
        ColumnRoles.Request(
            columns.Covariates,
            numbers: [columns.Outcome, columns.Enrolment, FixedPropensity(columns) is null ? columns.Propensity : null],
            labels: [columns.Treatment, columns.Group, columns.Batch, columns.Cluster, columns.Block, columns.By],
            options,
            columns.Id
        );

    private static double? FixedPropensity(TrialColumns columns)
    {
        if (columns.Propensity is null || !StyledNumber.TryParse(columns.Propensity, out var number))
        {
            return null;
        }

        var value = number.Unit == '%' ? number.Value / 100 : number.Value;
        return value is > 0 and < 1
            ? value
            : throw new InputException(
                $"The propensity is {SafeText.Quote(columns.Propensity)}; it must lie strictly between 0 and 1, as in 0.5, or name a column."
            )
            {
                Settings = [nameof(TrialColumns.Propensity)],
            };
    }

    private static TrialFile Build(Table table, TrialColumns columns)
    {
        RefuseSharedRoles(table, columns);
        var treatment = table.Find(columns.Treatment, ColumnKind.Category);
        var levels = Levels.Of(treatment);
        var arms = Arms.Assign(treatment, levels, columns.Treated, columns.Control);
        var hasFrame = columns.Enrolment is not null;
        var kept = ColumnRoles.RowsWhere(table.Rows, row => levels.Codes[row] < 0 ? hasFrame : arms[levels.Codes[row]] is not null);
        if (kept.Length < table.Rows)
        {
            FrameRows.RefuseOtherArms(treatment, columns);
            ReportDropped(table, treatment, levels, arms, kept.Length);
        }

        DesignColumns.Question(table, columns, hasOtherArms: arms.Contains(null));
        table.Keep(kept);
        var enrolled = Array.ConvertAll(kept, row => levels.Codes[row] >= 0);
        var data = new TrialData
        {
            Treated = Array.ConvertAll(kept, row => levels.Codes[row] >= 0 && arms[levels.Codes[row]] == true),
            Outcomes = Outcomes(table, columns, enrolled),
            Covariates = columns.Covariates.Count > 0 ? table.Covariates(columns.Covariates) : null,
            Propensities = Propensities(table, columns),
            Enrolment = columns.Enrolment is null ? default : FrameRows.Chances(table.Find(columns.Enrolment, ColumnKind.Number), enrolled),
            Enrolled = hasFrame ? enrolled : default,
            Groups = columns.Group is null ? default : table.Labels(columns.Group),
            Batches = columns.Batch is null ? default : Batches(table, columns.Batch),
            Clusters = columns.Cluster is null ? default : table.Labels(columns.Cluster),
            Blocks = columns.Block is null ? default : table.Labels(columns.Block),
            Ids = columns.Id is null ? null : table.Ids(columns.Id),
            Subgroups = columns.By is null ? null : Subgroups(table.Find(columns.By, ColumnKind.Category)),
        };
        return new TrialFile
        {
            Data = data,
            TreatedLabel = levels.Names[Array.IndexOf(arms, true)],
            ControlLabel = levels.Names[Array.IndexOf(arms, false)],
            Positions = kept,
            FileRows = levels.Codes.Length,
            Notices = table.Notices,
            Warnings = table.Warnings,
        };
    }

    private static void RefuseSharedRoles(Table table, TrialColumns columns)
    {
        ColumnRoles.RefuseAmongCovariates(table, columns.Covariates, columns.Outcome, "outcome");
        ColumnRoles.RefuseAmongCovariates(table, columns.Covariates, columns.Treatment, "treatment");
        if (ColumnRoles.AreSame(table, columns.Outcome, columns.Treatment))
        {
            throw table.Origin.Error(
                $"column {SafeText.Quote(columns.Outcome)} is named as both the treatment and the outcome. Name two different columns.",
                nameof(TrialColumns.Treatment),
                nameof(TrialColumns.Outcome)
            );
        }

        if (
            columns.Block is { } block
            && (ColumnRoles.AreSame(table, block, columns.Outcome) || ColumnRoles.AreSame(table, block, columns.Treatment))
        )
        {
            throw table.Origin.Error(
                $"the blocks cannot be the outcome or the treatment, which {SafeText.Quote(block)} is. Name the column within which the arms were drawn.",
                nameof(TrialColumns.Block)
            );
        }

        if (columns.By is { } by && (ColumnRoles.AreSame(table, by, columns.Outcome) || ColumnRoles.AreSame(table, by, columns.Treatment)))
        {
            throw table.Origin.Error(
                $"the subgroups cannot be by the outcome or the treatment, which {SafeText.Quote(by)} is. Name a column that was known before assignment.",
                nameof(TrialColumns.By)
            );
        }
    }

    private static void ReportDropped(Table table, Column treatment, Levels levels, bool?[] arms, int kept)
    {
        var missing = levels.Codes.AsSpan().Count(-1);
        if (missing > 0)
        {
            var first = Array.IndexOf(levels.Codes, -1);
            var line = table.LineOf(first);
            var message =
                $"dropped {Origin.Count(missing, "row")} without an arm in column {SafeText.Quote(treatment.Name)}, "
                + $"the first on {table.Place(first)}.";
            table.Origin.Warn(new Notice("rows-without-arm", message).With("column", treatment.Name).With("count", missing).With("line", line));
        }

        if (table.Rows - missing - kept is > 0 and var others)
        {
            string[] names = [.. levels.Names.Where((_, level) => arms[level] is null)];
            var message = $"left out {Origin.Count(others, "row")} of other arms: {SafeText.List(names)}.";
            table.Origin.Warn(new Notice("other-arms", message).With("column", treatment.Name).With("count", others).With("arms", names));
        }
    }

    private static ReadOnlyMemory<double> Propensities(Table table, TrialColumns columns)
    {
        if (columns.Propensity is null)
        {
            return default;
        }

        return FixedPropensity(columns) is { } value
            ? Enumerable.Repeat(value, table.Rows).ToArray()
            : ColumnRoles.Checked(
                table.Find(columns.Propensity, ColumnKind.Number),
                number => number is > 0 and < 1,
                "A propensity must lie strictly between 0 and 1, as in 0.5."
            );
    }

    /// <summary>Whole numbers are kept, since they give the order in time. Other labels are numbered from 1 in sorted order, dates by time.</summary>
    private static int[] Batches(Table table, string name)
    {
        var codes = table.Labels(name).ToArray();
        var column = table.Find(name, ColumnKind.Category);
        var keys = Levels.Of(column).Keys;
        if (DateOrders.Parse(keys) is { } dates && DateOrders.Days(dates, column.DateOrder) is null)
        {
            const string Message = "holds dates whose day and month cannot be told apart, so the batches may be out of order. Name the order.";
            column.Warn(new Notice("unordered-batches", Message) { Settings = [nameof(ReadOptions.DateOrder)] });
        }

        var numbers = Array.ConvertAll(keys, key => int.TryParse(key, CultureInfo.InvariantCulture, out var number) ? number : (int?)null);
        var areNumbers = !numbers.Contains(null) && numbers.Distinct().Count() == numbers.Length;
        return Array.ConvertAll(codes, code => areNumbers ? numbers[code]!.Value : code + 1);
    }

    private static ReadOnlyMemory<double> Outcomes(Table table, TrialColumns columns, bool[] enrolled)
    {
        var column = table.Find(columns.Outcome, ColumnKind.Number);
        var outcomes = table.Outcomes(columns.Outcome, columns.Success);
        FrameRows.RefuseStrayOutcomes(column, outcomes.Span, enrolled);
        if (!columns.BlankIsZero || outcomes.Span.Count(double.NaN) - enrolled.AsSpan().Count(false) is not (> 0 and var blanks))
        {
            return outcomes;
        }

        var notice = new Notice("blanks-read-as-zero", $"has no value in {Origin.Count(blanks, "row")}, read as 0.").With("count", blanks);
        column.Warn(notice);
        return outcomes.ToArray().Select((outcome, row) => double.IsNaN(outcome) && enrolled[row] ? 0 : outcome).ToArray();
    }

    private static CovariateColumn Subgroups(Column column)
    {
        var levels = Levels.Of(column);
        MissingLookalikes.Question(column, levels, isReported: true);
        return levels.Keys.Length <= Limits.Levels
            ? CovariateColumn.Text(column.Name, levels.Codes, levels.Names).Exact()
            : throw column.Error(
                $"has more than the limit of {Limits.Levels} values. Take the subgroups from a column with a few.",
                nameof(TrialColumns.By)
            );
    }
}
