using OracleFramework.Data;

namespace OracleFramework.Cli.Configuration;

/// <summary>The settings that name a data file and its columns.</summary>
internal static class ColumnSettings
{
    public static Setting<string> Data { get; } =
        Setting.File("data", "DATA", "The data: CSV, TSV, JSON Lines, gzip, Parquet, Excel or a folder of parts, or - for standard input.");

    public static Setting<string> Outcome { get; } = Column("outcome", "The column of outcomes.");

    public static Setting<string> Success { get; } = Setting.Text("success", "VALUE", "The value that counts as 1 in an outcome of two words.");

    public static ListSetting<string> Covariates { get; } =
        Setting.Texts("covariates", "The columns known before assignment. No other column is used as one.");

    public static Setting<string> Treatment { get; } = Column("treatment", "The column of arms.");

    public static Setting<string> Treated { get; } = Setting.Text("treated", "VALUE", "The treated arm's value, where it is not plain.");

    public static Setting<string> Control { get; } = Setting.Text("control", "VALUE", "The control arm's value. Alone among three or more arms, it compares every other with it.");

    public static Setting<string> Propensity { get; } =
        Setting.Text("propensity", "COLUMN|NUMBER", "The known probability of treatment, or a list of ARM=COLUMN|NUMBER with each arm's. Default: the arms' shares.") with
        {
            MayBeList = true,
        };

    public static Setting<string> Enrolment { get; } =
        Column("enrolment", "The column of probabilities of being enrolled. Rows without an arm are then candidates who were not.");

    public static Setting<string> Group { get; } = Column("group", "The column of an adaptive design's independent groups.");

    public static Setting<string> Batch { get; } = Column("batch", "The column of batches: numbers that rise with time, or any labels.");

    public static Setting<string> Cluster { get; } = Column("cluster", "The column of the clusters by which units were randomized.");

    public static Setting<string> Block { get; } = Column("block", "The column of the blocks, strata or pairs within which units were randomized.");

    public static Setting<string> Id { get; } = Column("id", "The column of ids. A repeated id is refused, unless its rows share a cluster.");

    public static Setting<bool> BlankIsZero { get; } =
        Setting.Switch("blank-is-zero", "Read an empty outcome as 0, as with revenue from someone who bought nothing.");

    public static Setting<string> By { get; } = Column("by", "Also estimate the effect for each value of this column.");

    /// <summary>In place of <see cref="Outcome"/>, for a command that takes several.</summary>
    public static Setting<string> Outcomes { get; } = Setting.Text(Outcome.Name, "LIST", "The column of outcomes, or several.") with { MayBeList = true };

    public static Setting<string> Per { get; } = Column("per", "The column of denominators, for a ratio of sums such as revenue per visit.");

    public static Setting<string> Weights { get; } = Column("weights", "The column of sampling weights.");

    /// <summary>The columns of a past trial.</summary>
    public static IReadOnlyList<Setting> Trial { get; } =
    [Treatment, Treated, Control, Outcome, Success, BlankIsZero, Covariates, Propensity, Group, Batch, Cluster, Block, Id];

    /// <summary>The columns that say how a past trial was randomized.</summary>
    public static IReadOnlyList<Setting> Randomization { get; } = [Propensity, Enrolment, Group, Batch, Cluster, Block, Id];

    /// <summary>The columns to fit an oracle on.</summary>
    public static IReadOnlyList<Setting> Training { get; } = [Outcome, Success, Covariates];

    public static Setting<string> Column(string name, string description) => Setting.Text(name, "COLUMN", description);

    public static bool HasCovariates(Settings settings) => settings.Find(Covariates) is { Count: > 0 };

    public static TrialFile ReadTrial(Invocation run)
    {
        var (settings, input) = (run.Settings, run.Input(Data));
        var columns = new TrialColumns
        {
            Treatment = settings.Get(Treatment),
            Treated = settings.Find(Treated),
            Control = settings.Find(Control),
            Outcome = settings.Get(Outcome),
            Per = settings.Find(Per),
            Weights = settings.Find(Weights),
            Success = settings.Find(Success),
            Covariates = settings.Find(Covariates) ?? [],
            Propensity = settings.Find(Propensity),
            Enrolment = settings.Find(Enrolment),
            Group = settings.Find(Group),
            Batch = settings.Find(Batch),
            Cluster = settings.Find(Cluster),
            Block = settings.Find(Block),
            Id = settings.Find(Id),
            BlankIsZero = settings.IsOn(BlankIsZero),
            By = settings.Find(By),
        };
        var options = ReaderSettings.Read(run);
        var file = ColumnLists.Read(input, columns, options);
        run.Notices.AddRange(file.Notices);
        return file;
    }

    public static TrainingFile ReadTraining(Invocation run, params IReadOnlyList<string> numbers)
    {
        var (settings, input) = (run.Settings, run.Input(Data));
        var columns = new TrainingColumns
        {
            Outcome = settings.Get(Outcome),
            Success = settings.Find(Success),
            Covariates = settings.Find(Covariates) ?? [],
            Numbers = numbers,
        };
        var options = ReaderSettings.Read(run);
        var file = input.Read(
            stream => TrainingReader.Read(stream, input.Name, columns, options),
            folder => TrainingReader.Read(folder, columns, options)
        );
        run.Notices.AddRange(file.Notices);
        return file;
    }
}
