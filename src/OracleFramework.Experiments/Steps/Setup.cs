using System.Security.Cryptography;
using OracleFramework.Designs;
using OracleFramework.Experiments.State;
using OracleFramework.Experiments.Storage;
using OracleFramework.Oracles;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Experiments.Steps;

/// <summary>Checks a new experiment's settings and creates its store.</summary>
internal static class Setup
{
    private const string DefaultOracle = "auto";
    private const string EnrolmentColumn = "enrolment";

    // Each is a column of the store, and SQLite allows a table 2,000.
    private const int MostCovariates = 1000;

    // Enough for a fit to hold rows out, and few enough to take no time.
    private const int ProbeRows = 60;

    // Below this, every seed can be tried against the arms seen so far.
    private const long LeastSafeSeed = 1L << 48;
    private static readonly string[] _exportColumns = ["arm", "propensity", "batch", "group", "outcome"];

    /// <summary>Returns what there is to say of the settings.</summary>
    public static List<Notice> Create(string path, ExperimentSettings given, OracleRegistry registry, long? seed, RunContext context)
    {
        NewFile.RequireAbsent(path);
        var notices = new List<Notice>();
        var covariates = given is { Covariates: [], Frame: { } own } ? [.. own.Covariates.Columns.Select(column => column.Name)] : given.Covariates;
        var named = ArmNames.Settle(given with { Covariates = covariates });
        CheckNames(named);
        var settings = StartingRows.Settle(named, notices);
        var design = DesignOf(settings, notices);
        var oracle = (settings.Oracle ?? (design.HasCovariates ? DefaultOracle : null)) is { } spec ? registry.Create(spec) : null;
        if (design.HasCovariates)
        {
            RequireSavable(oracle!, settings, registry, notices);
        }
        else if (oracle is not null)
        {
            notices.Add(new Notice("unused-oracle", "There are no covariates, so the oracle is not used."));
        }

        if (seed is > -LeastSafeSeed and < LeastSafeSeed)
        {
            const string Message =
                "A small seed can be guessed, and whoever knows the seed can predict every arm. For a real experiment leave the seed out, so that a secret one is drawn.";
            notices.Add(new Notice("guessable-seed", Message));
        }

        var resolved = settings with { N = design.N, Design = design.Options, Oracle = design.HasCovariates ? oracle!.Name : null };
        var secret = seed ?? (BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long))) & long.MaxValue);
        var first = FirstPolicy(settings.History is { } history ? design.WithHistory(history, oracle, context) : design, settings, registry);
        var schema = Schema.Of(settings.Covariates.Count, design.Arms, settings.Frame is not null);
        return Damage.Explained(path, () =>
        {
            StoreFile.Create(path, schema, connection =>
            {
                Ledger.Start(connection, resolved, secret, first);
                if (settings.Frame is { } frame)
                {
                    StoredFrame.Write(connection, frame, design.Shuffle(secret));
                }

                context.Cancellation.ThrowIfCancellationRequested();
            });
            return notices;
        });
    }

    private static Design DesignOf(ExperimentSettings settings, List<Notice> notices)
    {
        var (options, candidates) = (settings.Design, settings.Frame?.Ids.Count);
        if (options.FrameSize is { } size && size != candidates)
        {
            var fault = candidates is null ? "no frame is given. Give the frame" : $"the frame has {candidates}. Leave its size out";
            throw new InputException($"The design is for a frame of {size} candidates, but {fault}.") { Settings = [nameof(settings.Frame)] };
        }

        if (candidates is not null && settings.AutoAdvance)
        {
            throw new InputException("Automatic advancing cannot be combined with a frame, whose batches are enrolled whole. Turn it off.")
            {
                Settings = [nameof(settings.AutoAdvance)],
            };
        }

        if (settings.N == 0 && options is { Budget: null, BatchSizes: null })
        {
            throw new InputException("The experiment has no size. Give n, a budget or the batch sizes.") { Settings = [nameof(settings.N)] };
        }

        var implied = options.UnitsInBudget ?? (options.BatchSizes is { } sizes ? int.CreateSaturating(sizes.Sum(own => (long)own)) : 0);
        var design = new Design(settings.N == 0 ? implied : settings.N, settings.Covariates.Count > 0, options with { FrameSize = candidates });
        if (design.Budget is { } budget && options.Budget is null && options.Costs?.Distinct().Count() > 1)
        {
            var message = FormattableString.Invariant(
                $"The arms' costs differ, so n sets a budget of {budget:0.######}, which {design.N} units cost at equal shares. The number enrolled will differ."
            );
            notices.Add(new Notice("n-sets-budget", message) { Settings = [nameof(options.Budget)] }.With("budget", budget));
        }

        return design;
    }

    private static FrozenPolicy FirstPolicy(Design design, ExperimentSettings settings, OracleRegistry registry)
    {
        var policy = design.Learn(1);
        var isPlain = settings is { Frame: null, History: null, Design.Costs: null, Arms.Count: ArmForms.Two };
        return FrozenPolicy.Of(policy, 0, isPlain ? ["50/50."] : Learning.NotesOf(policy, settings), registry);
    }

    private static void CheckNames(ExperimentSettings settings)
    {
        if (settings.Covariates.Count > MostCovariates)
        {
            throw new InputException($"There are {settings.Covariates.Count} covariates, and a store holds at most {MostCovariates}. Name fewer.");
        }

        string[] written =
        [
            .. _exportColumns,
            .. settings.ProbabilityColumns,
            .. settings.Frame is null ? [] : new[] { EnrolmentColumn },
            .. settings is { Frame: null, History: null } ? [] : new[] { History.MeanColumn },
        ];
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var name in settings.Covariates.Prepend(settings.Id))
        {
            var fault =
                string.IsNullOrWhiteSpace(name) || !UserText.IsStorable(name) ? "is not a column name. Give the id and each covariate a name"
                : written.Contains(name.Trim(), StringComparer.OrdinalIgnoreCase)
                    ? $"is a column that the experiment writes ({string.Join(", ", written)}). Rename it in your files"
                : !seen.Add(name.Trim()) ? "is named twice among the id and the covariates. Name it once"
                : null;
            if (fault is not null)
            {
                throw new InputException($"{UserText.Show(name ?? "")} {fault}.");
            }
        }

        if (settings.Categorical.Except(settings.Covariates).FirstOrDefault() is { } stray)
        {
            throw new InputException(
                $"{UserText.Show(stray)} is named as categorical, but is not among the covariates. Add it to them, spelled the same."
            );
        }
    }

    /// <summary>Fits, saves and restores a model of made-up rows now, because at the first advance it would be too late to choose again.</summary>
    private static void RequireSavable(IOracle oracle, ExperimentSettings settings, OracleRegistry registry, List<Notice> notices)
    {
        var rows = Enumerable.Range(0, ProbeRows);
        var covariates = new Covariates(
            settings.Covariates.Select(name =>
                settings.Categorical.Contains(name)
                    ? CovariateColumn.Text(name, rows.Select(row => $"level {row % 3}"))
                    : CovariateColumn.Numeric(name, rows.Select(row => row % 3.0).ToArray())
            )
        );
        FittedOracle model;
        try
        {
            model = oracle.Train(covariates, rows.Select(row => (1 + (row % 3)) * (1 + Math.Sin(row))).ToArray());
        }
        catch (Exception error) when (error is InputException or OracleException)
        {
            var message = $"A trial fit on made-up rows failed, so it is not known whether this oracle's models can be saved. {error.Message}";
            notices.Add(new Notice("trial-fit-failed", message).With("oracle", oracle.Name));
            return;
        }

        try
        {
            using var bytes = new MemoryStream();
            model.Save(bytes);
            bytes.Position = 0;
            FittedOracle.FromState(ModelState.Read(bytes), registry);
        }
        catch (InputException error)
        {
            throw new InputException(
                $"Oracle '{oracle.Name}' cannot run a live experiment, whose policies must be saved and restored. {error.Message}",
                error
            );
        }
    }
}
