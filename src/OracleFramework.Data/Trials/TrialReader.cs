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
            numbers: [.. MeasureColumns.OutcomeNames(columns), columns.Per, columns.Weights, columns.Enrolment, .. ProbabilityColumns.Names(columns)],
            labels: [columns.Treatment, columns.Group, columns.Batch, columns.Cluster, columns.Block, columns.By],
            options,
            columns.Id
        );

    private static TrialFile Build(Table table, TrialColumns columns)
    {
        SharedRoles.Refuse(table, columns);
        var treatment = table.Find(columns.Treatment, ColumnKind.Category);
        var levels = Levels.Of(treatment);
        var armOfLevel = Arms.Assign(treatment, levels, columns.Treated, columns.Control);
        var names = Arms.Names(levels, armOfLevel);
        var (hasFrame, hasSeveralArms) = (columns.Enrolment is not null, names.Length > 2);
        var kept = ColumnRoles.RowsWhere(table.Rows, row => levels.Codes[row] < 0 ? hasFrame : armOfLevel[levels.Codes[row]] != Arms.None);
        if (kept.Length < table.Rows)
        {
            FrameRows.RefuseOtherArms(treatment, columns);
            ReportDropped(table, treatment, levels, armOfLevel, kept.Length);
        }

        DesignColumns.Question(table, columns, hasOtherArms: armOfLevel.Contains(Arms.None), hasSeveralArms);
        table.Keep(kept);
        var arms = Array.ConvertAll(kept, row => levels.Codes[row] < 0 ? Arms.None : armOfLevel[levels.Codes[row]]);
        var enrolled = Array.ConvertAll(arms, arm => arm != Arms.None);
        var measures = new MeasureColumns(table, columns, enrolled);
        var outcomes = measures.Outcomes();
        var data = new TrialData
        {
            Treated = hasSeveralArms ? null : Array.ConvertAll(arms, arm => arm == Arms.Treated),
            Arms = hasSeveralArms ? arms : null,
            ArmNames = names,
            Outcomes = outcomes[0],
            OutcomeName = columns.Outcome,
            OtherOutcomes = [.. columns.OtherOutcomes.Zip(outcomes[1..], CovariateColumn.Numeric)],
            Per = measures.Per(),
            Weights = measures.Weights(),
            Covariates = columns.Covariates.Count > 0 ? table.Covariates(columns.Covariates) : null,
            Propensities = ProbabilityColumns.OfTreatment(table, columns, names),
            ArmProbabilities = ProbabilityColumns.OfEachArm(table, columns, levels, armOfLevel),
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
            TreatedLabel = names[Arms.Treated],
            ControlLabel = names[Arms.Control],
            Positions = kept,
            FileRows = levels.Codes.Length,
            Notices = table.Notices,
            Warnings = table.Warnings,
        };
    }

    private static void ReportDropped(Table table, Column treatment, Levels levels, int[] arms, int kept)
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
            string[] names = [.. levels.Names.Where((_, level) => arms[level] == Arms.None)];
            var message = $"left out {Origin.Count(others, "row")} of other arms: {SafeText.List(names)}.";
            table.Origin.Warn(new Notice("other-arms", message).With("column", treatment.Name).With("count", others).With("arms", names));
        }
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
