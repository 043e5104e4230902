using System.Diagnostics.CodeAnalysis;
using OracleFramework.Experiments.State;
using OracleFramework.Experiments.Steps;
using OracleFramework.Experiments.Storage;
using OracleFramework.Oracles;

namespace OracleFramework.Experiments;

/// <summary>
/// An adaptive experiment kept in one SQLite file. Every change is all-or-nothing, on disk before the call returns, and safe to repeat.
/// The object is thread-safe, and several processes may use one file. Keep it open: opening reads and verifies the whole store.
/// A <see cref="RunContext"/> supplies threads and cancellation; its seed is not used.
/// </summary>
public sealed class LiveExperiment : IDisposable
{
    private readonly Store _store;
    private readonly OracleRegistry _registry;
    private readonly CategoryRule _categories;

    // Held during a fit, so that threads which all find the batch full do not all fit. It never locks the file.
    private readonly Lock _fitting = new();

    private LiveExperiment(string path, OracleRegistry registry, Action<Notice>? onWait = null)
    {
        (_store, _registry) = (new Store(path, onWait), registry);
        try
        {
            Notices = _store.Start() is { } notice ? [notice] : [];
            (Settings, _categories) = _store.Read(ledger => (ledger.Settings, ledger.Categories));
        }
        catch
        {
            _store.Dispose();
            throw;
        }
    }

    /// <summary>The settings, with the design and oracle resolved.</summary>
    public ExperimentSettings Settings { get; }

    /// <summary>What creating had to say of the settings, or what opening had to say of the file.</summary>
    public IReadOnlyList<Notice> Notices { get; private init; }

    /// <summary>The messages of <see cref="Notices"/>.</summary>
    public IReadOnlyList<string> Warnings => Notices.Messages();

    /// <summary>Creates a store and opens its first batch. An existing file is never overwritten.</summary>
    /// <param name="path">The new file.</param>
    /// <param name="settings">The design.</param>
    /// <param name="registry">The oracles that can be named.</param>
    /// <param name="seed">The secret that decides every arm. Leave it null for a random 63-bit one. Nothing gives it back.</param>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "It was released with this default, and the longer overload has none to confuse with it.")]
    public static LiveExperiment Create(string path, ExperimentSettings settings, OracleRegistry registry, long? seed = null) =>
        Create(path, settings, registry, seed, new RunContext());

    /// <summary>Creates a store, with threads and cancellation for the fit of its history.</summary>
    public static LiveExperiment Create(string path, ExperimentSettings settings, OracleRegistry registry, long? seed, RunContext context)
    {
        var notices = Setup.Create(path, settings, registry, seed, Learning.ForAnalysis(context));
        return new LiveExperiment(path, registry) { Notices = notices };
    }

    /// <summary>Opens a store. A damaged, foreign or newer one is refused and left untouched.</summary>
    public static LiveExperiment Open(string path, OracleRegistry registry) => new(path, registry);

    /// <summary>Opens a store, and reports each wait for another's lock that lasts over a second, in this call or a later one.</summary>
    /// <param name="path">The file.</param>
    /// <param name="registry">The oracles that can be named.</param>
    /// <param name="onWait">Called on the waiting thread. It must not use the experiment.</param>
    public static LiveExperiment Open(string path, OracleRegistry registry, Action<Notice> onWait) => new(path, registry, onWait);

    /// <summary>Assigns one unit, or gives a known id its first answer again.</summary>
    /// <param name="id">Exact text.</param>
    /// <param name="covariates">A number, bool, string, enum or null for each covariate. Categories are compared by <see cref="Spelling.LevelOf"/>.</param>
    public Assignment Assign(string id, IReadOnlyDictionary<string, object?>? covariates = null)
    {
        Selection.RequireNoFrame(Settings, "assign a unit that you name");
        return AssignAll([id], UnitCovariates.FromValues(Settings, covariates)).Assignments[0];
    }

    /// <summary>Assigns units in order, all or none. A known id gets its first answer again, and is refused if its covariates differ.</summary>
    public AssignResult AssignAll(IReadOnlyList<string> ids, Covariates? covariates = null, AssignOptions? options = null, RunContext? context = null)
    {
        Selection.RequireNoFrame(Settings, "assign units that you name");
        var enrolment = new Enrolment(
            ids,
            UnitCovariates.Select(Settings, _categories, covariates, ids.Count),
            options ?? new AssignOptions(),
            _registry,
            Learning.ForAnalysis(context)
        );
        if (!_store.Write(enrolment.TryAppend))
        {
            lock (_fitting)
            {
                while (!_store.Write(enrolment.TryAppend))
                {
                    enrolment.Learn(Snapshot());
                }
            }
        }

        return _store.Read(enrolment.Result);
    }

    /// <summary>The probability of treatment that the open batch's policy gives such a unit in the next place. It assigns nothing.</summary>
    public double Probability(IReadOnlyDictionary<string, object?>? covariates = null) =>
        Probabilities(covariates) is [_, var treated]
            ? treated
            : throw new InputException($"This experiment has {Settings.Arms.Count} arms, which one probability cannot describe. Call {nameof(Probabilities)} instead.");

    /// <summary>The same for each arm, the control first.</summary>
    public IReadOnlyList<double> Probabilities(IReadOnlyDictionary<string, object?>? covariates = null)
    {
        Selection.RequireNoFrame(Settings, "give one unit's probability, which depends on the other candidates");
        var unit = UnitCovariates.Select(Settings, _categories, UnitCovariates.FromValues(Settings, covariates), 1);
        var (policy, position) = _store.Read(ledger =>
        {
            UnitCovariates.RequireKinds(ledger, unit);
            return (ledger.Policies[^1].Restore(_registry), ledger.Assigned);
        });
        return Array.ConvertAll(policy.ArmProbabilities(policy.GroupOf(position), unit), own => own[0]);
    }

    /// <summary>With a frame: chooses whom to enrol of the open batch, and their arms. Until the next batch is opened, it gives the same answer again.</summary>
    /// <param name="context">Threads and cancellation.</param>
    public EnrolResult Enrol(RunContext? context = null)
    {
        var selection = _store.Read(ledger => new Selection(ledger));
        var isNew = false;
        lock (_fitting)
        {
            if (!_store.Read(selection.IsStored))
            {
                var draws = selection.Draw(_registry, Learning.ForAnalysis(context));
                isNew = _store.Write(ledger => selection.TryAppend(ledger, draws));
            }
        }

        return _store.Read(ledger => selection.Result(ledger, isNew));
    }

    /// <summary>Records one unit's outcome. A different outcome for the same id is refused unless <paramref name="correct"/> is set.</summary>
    public RecordResult Record(string id, double outcome, bool correct = false) =>
        RecordAll([id], new[] { outcome }, new RecordOptions { Correct = correct });

    /// <summary>Records outcomes, all or none. NaN means that one is not in yet. An unknown id, or an outcome that conflicts or is of a candidate who was not enrolled, is refused.</summary>
    public RecordResult RecordAll(IReadOnlyList<string> ids, ReadOnlyMemory<double> outcomes, RecordOptions? options = null) =>
        _store.Write(ledger => Recording.Append(ledger, ids, outcomes, options ?? new RecordOptions()));

    /// <summary>Opens the next batch once this one is full or enrolled, with a policy learned from the outcomes that are in. The store is not locked during the fit.</summary>
    /// <param name="oracle">Replaces the experiment's oracle for this one policy, as a way past a fit that fails.</param>
    /// <param name="context">Threads and cancellation.</param>
    public AdvanceResult Advance(string? oracle = null, RunContext? context = null)
    {
        var (unchanged, batch) = _store.Read(ledger =>
            (Learning.NothingToDo(ledger) is { } reason ? Learning.Unchanged(ledger, reason) : null, ledger.Batch + 1)
        );
        if (unchanged is not null)
        {
            return unchanged;
        }

        lock (_fitting)
        {
            var snapshot = Snapshot();
            var policy = snapshot.Policies.ElementAtOrDefault(batch - 1) ?? Learning.Freeze(snapshot, batch, oracle, _registry, context);
            return _store.Write(ledger => Learning.Open(ledger, batch, policy));
        }
    }

    /// <summary>Progress, checks of the randomization, and the next step.</summary>
    public ExperimentStatus Status() => new Monitoring(Snapshot()).Status();

    /// <summary>The effect: final when every unit is assigned and every outcome is in, and before that interim, with an always-valid interval.</summary>
    /// <param name="final">Gives the final interval though some outcomes are missing, because they will never come. Every unit must be assigned.</param>
    /// <param name="level">The confidence level.</param>
    /// <param name="context">Threads and cancellation.</param>
    public ExperimentEstimate Estimate(bool final = false, double level = 0.95, RunContext? context = null) =>
        Analysis.Estimate(Snapshot(), final, level, _registry, context);

    /// <summary>Every assigned unit, with its covariates and outcome. With a frame, every candidate of the batches enrolled so far.</summary>
    public ExperimentData Export() => Export(new RunContext());

    /// <summary>The same, with threads and cancellation for a history's fitted means.</summary>
    public ExperimentData Export(RunContext context)
    {
        var snapshot = Snapshot();
        var trial = snapshot.Informed(_registry).ForEstimation(snapshot.Trial(), Learning.ForAnalysis(context));
        return new ExperimentData(snapshot.Units.ToArray(), snapshot.Ids(), trial);
    }

    /// <summary>Copies the store as it stands at one moment, even while others write, and verifies the copy.</summary>
    /// <param name="path">A new file, which on Unix only its owner can read. An existing one is never replaced.</param>
    /// <returns>The number of assigned units in the copy.</returns>
    public int Backup(string path) => _store.Backup(path);

    /// <summary>The covariates whose kind is fixed by now. Read later files with these kinds.</summary>
    public IReadOnlyList<CovariateSignature> KnownKinds() => _store.Read(ledger => ledger.KnownKinds);

    /// <summary>Closes the file. Nothing is written.</summary>
    public void Dispose() => _store.Dispose();

    private Snapshot Snapshot() => _store.Read(ledger => ledger.Snapshot());
}
