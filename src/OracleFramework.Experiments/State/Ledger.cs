using System.Text.Json;
using Microsoft.Data.Sqlite;
using OracleFramework.Designs;
using OracleFramework.Experiments.Storage;
using OracleFramework.Oracles;

namespace OracleFramework.Experiments.State;

/// <summary>The verified contents of a store, in memory, and the layout of its rows. The Append methods write to the file only.</summary>
internal sealed class Ledger
{
    // The id, arm, propensity, batch and group, which come before a unit's probabilities and covariates.
    private const int UnitCells = 5;

    private const int FirstVersionWithArms = 3;

    // In the year 3058. A later time is damage, and could be beyond what a DateTimeOffset holds.
    private const long LatestTime = uint.MaxValue * 8L;

    private readonly Log _policyLog,
        _unitLog,
        _outcomeLog;
    private readonly DrawLog? _drawLog;
    private readonly Dictionary<string, int> _positions = new(StringComparer.Ordinal);
    private readonly Series<Assignment> _units = new();
    private readonly Series<double> _outcomes = new();
    private readonly List<FrozenPolicy> _policies = [];
    private readonly List<Correction> _corrections = [];
    private readonly int[][] _countsByBatch;
    private readonly int _probabilityCells;

    // Units that were appended but not yet read back. Their ids are reused, so that a large file's are not held twice.
    private ReadOnlyMemory<Assignment> _appended;

    public Ledger(SqliteConnection connection)
    {
        var (json, seed) = ((string?)null, 0L);
        SettingsLog(connection).ReadNew(row => (json, seed) = (row.Text(), row.Integer()));
        Damage.Unless(json is not null, "it has no settings");
        Settings = AsOfVersion(JsonSerializer.Deserialize<ExperimentSettings>(json, JsonSerializerOptions.Web)!, connection.FormatVersion());
        Seed = seed;
        Design = new Design(Settings.N, Settings.Covariates.Count > 0, Settings.Design);
        Categories = new CategoryRule(connection.FormatVersion());
        if (Settings.Design.FrameSize is { } candidates)
        {
            (Frame, _drawLog) = (new StoredFrame(connection, Settings, Categories), new DrawLog(connection, candidates, Design.Arms));
        }

        Covariates = Frame is null ? [.. Settings.Covariates.Select(name => new StoredCovariate(name, StartsAsText(name), Categories))] : [];
        _probabilityCells = Schema.ProbabilitiesOfUnit(Design.Arms);
        (_policyLog, _unitLog, _outcomeLog) = (
            PolicyLog(connection),
            new Log(connection, "units", UnitCells + _probabilityCells + Covariates.Count),
            new Log(connection, "outcomes", 3)
        );
        _countsByBatch = [.. Design.BatchSizes.Select(_ => new int[Design.Arms])];
    }

    public ExperimentSettings Settings { get; }

    public long Seed { get; }

    public Design Design { get; }

    public CategoryRule Categories { get; }

    /// <summary>Those that are stored with each unit. A frame holds its own.</summary>
    public IReadOnlyList<StoredCovariate> Covariates { get; }

    public StoredFrame? Frame { get; }

    public Draws? Draws => _drawLog?.Draws;

    public ReadOnlyMemory<Assignment> Units => _units.Memory;

    public IReadOnlyList<FrozenPolicy> Policies => _policies;

    public int Assigned => _units.Count;

    public int Pending { get; private set; }

    /// <summary>The open batch.</summary>
    public int Batch => _policies.Count;

    /// <summary>The places of the design that are taken: by units, or by candidates who have had their draw.</summary>
    public int Filled => _drawLog?.Count ?? Assigned;

    public int PlacesLeft => Design.PlacesLeft(Batch, Filled);

    public IReadOnlyList<CovariateSignature> KnownKinds =>
        [
            .. Frame?.Covariates.Columns.Select(column => new CovariateSignature(column.Name, column.IsText)) ?? [],
            .. Covariates
                .Where(covariate => covariate.IsText is not null)
                .Select(covariate => new CovariateSignature(covariate.Name, covariate.IsText == true)),
        ];

    public static void Start(SqliteConnection connection, ExperimentSettings settings, long seed, FrozenPolicy first)
    {
        SettingsLog(connection).Append(1, (row, _) => row.Put(JsonSerializer.Serialize(settings, JsonSerializerOptions.Web)).Put(seed));
        PolicyLog(connection).Append(1, (row, _) => Write(row, first));
    }

    public int? PositionOf(string id) => _positions.TryGetValue(id, out var position) ? position : null;

    public Assignment UnitAt(int position) => _units[position];

    public double OutcomeAt(int position) => _outcomes[position];

    /// <summary>The units that each arm has in a batch.</summary>
    public IReadOnlyList<int> CountsIn(int batch) => _countsByBatch[batch - 1];

    public Snapshot Snapshot() =>
        new(Settings, Design, _units.Memory, _outcomes.Memory.ToArray())
        {
            Covariates = Covariates.Count > 0 ? new Covariates(Covariates.Select(covariate => covariate.Snapshot())) : Frame?.Covariates,
            Frame = Frame,
            Draws = Draws,
            Policies = [.. _policies],
            Corrections = [.. _corrections],
        };

    public void ReadNew()
    {
        _policyLog.ReadNew(ReadPolicy);
        var units = (int)Math.Clamp(_unitLog.LikelyLength(), 0, Frame?.Ids.Length ?? Design.N);
        _positions.EnsureCapacity(units > 2 * Assigned ? units : 0);
        _unitLog.ReadNew(row => ReadUnit(row, units));
        _appended = default;
        _drawLog?.ReadNew();
        Damage.Unless((_drawLog?.Enrolled ?? Assigned) == Assigned, "its units are not those that were drawn");
        _outcomeLog.ReadNew(ReadOutcome);
    }

    public void AppendPolicies(IReadOnlyList<FrozenPolicy> policies) =>
        _policyLog.Append(policies.Count, (row, index) => Write(row, policies[index]));

    public void AppendUnits(Assignment[] units, Covariates covariates)
    {
        _appended = units;
        _unitLog.Append(units.Length, (row, index) =>
        {
            var unit = units[index];
            row.Put(unit.Id).Put(unit.Arm).Put(unit.Propensity).Put(unit.Batch).Put(unit.Group);
            for (var arm = 0; arm < _probabilityCells; arm++)
            {
                row.Put(unit.Probabilities![arm]);
            }

            for (var column = 0; column < Covariates.Count; column++)
            {
                StoredCovariate.Write(row, covariates.Columns[column], index);
            }
        });
    }

    public void AppendDraws(Draws draws, Assignment[] enrolled)
    {
        _drawLog!.Append(draws);
        AppendUnits(enrolled, OracleFramework.Covariates.None(enrolled.Length));
    }

    public void AppendOutcomes(IReadOnlyList<KeyValuePair<int, double>> byPosition)
    {
        var now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        _outcomeLog.Append(byPosition.Count, (row, index) => row.Put(byPosition[index].Key + 1).Put(byPosition[index].Value).Put(now));
    }

    /// <summary>Fills in what an earlier version did not record: it had two arms, and version 1 had no other split than strict turns.</summary>
    private static ExperimentSettings AsOfVersion(ExperimentSettings stored, long version)
    {
        // No checksum covers the version, and under another one the store would go on by other rules.
        Damage.Unless((stored.Arms.Count > 0) == (version >= FirstVersionWithArms), "its settings are not those of its format version");
        var named = stored.Arms.Count > 0 ? stored : stored with { Arms = Steps.ArmNames.Numbered(ArmForms.Two) };
        return version == 1 ? named with { Design = named.Design with { StrictTurns = true } } : named;
    }

    private static Log SettingsLog(SqliteConnection connection) => new(connection, "settings", 2);

    private static Log PolicyLog(SqliteConnection connection) => new(connection, "policies", 3);

    private static void Write(Row row, FrozenPolicy policy) => row.Put(policy.OutcomesUsed).Put(string.Join('\n', policy.Notes)).Put(policy.State);

    /// <summary>A history's models have fixed every kind. Without one, a kind that was not declared is open.</summary>
    private bool? StartsAsText(string covariate) =>
        Settings.Categorical.Contains(covariate) ? true
        : Settings.HistorySize is null ? null
        : false;

    private void ReadPolicy(Row row)
    {
        var (outcomesUsed, notes) = ((int)row.Integer(), row.Text().Split('\n'));
        _policies.Add(new FrozenPolicy(row.Bytes(), outcomesUsed, notes));
    }

    private void ReadUnit(Row row, int expected)
    {
        var unit = new Assignment(row.Text(), (int)row.Integer(), row.Number(), (int)row.Integer(), (int)row.Integer())
        {
            Probabilities = _probabilityCells > 0 ? ReadProbabilities(row) : null,
        };
        if (_appended.Span is [var appended, ..] && appended == unit)
        {
            unit = appended;
            _appended = _appended[1..];
        }

        Damage.Unless(_positions.TryAdd(unit.Id, Assigned), "an id occurs twice");
        Damage.Unless(unit.Batch >= 1 && unit.Batch <= _countsByBatch.Length, "a unit is in no batch");
        Damage.Unless(unit.Arm >= 0 && unit.Arm < Design.Arms, "a unit is in no arm");
        _countsByBatch[unit.Batch - 1][unit.Arm]++;
        _units.Add(unit, expected);
        _outcomes.Add(double.NaN, expected);
        Pending++;
        for (var column = 0; column < Covariates.Count; column++)
        {
            Covariates[column].Read(row, expected);
        }
    }

    private double[] ReadProbabilities(Row row)
    {
        var probabilities = new double[_probabilityCells];
        for (var arm = 0; arm < probabilities.Length; arm++)
        {
            probabilities[arm] = row.Number();
        }

        return probabilities;
    }

    private void ReadOutcome(Row row)
    {
        var (position, value, time) = ((int)row.Integer() - 1, row.Number(), row.Integer());
        Damage.Unless(position >= 0 && position < Assigned && time is >= 0 and <= LatestTime, "an outcome has no unit or no time");
        if (double.IsNaN(_outcomes[position]))
        {
            Pending--;
        }
        else
        {
            _corrections.Add(new Correction(_units[position].Id, _outcomes[position], value, DateTimeOffset.FromUnixTimeSeconds(time)));
        }

        _outcomes[position] = value;
    }
}
