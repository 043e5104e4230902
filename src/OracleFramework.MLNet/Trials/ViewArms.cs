using System.Globalization;

namespace OracleFramework.MLNet;

/// <summary>A view's arms in order: the control, and then the others sorted, as a file's are.</summary>
internal sealed class ViewArms
{
    private const int MostValuesListed = 10;

    private readonly CovariateColumn _column;
    private readonly string[] _levels;

    public ViewArms(CovariateColumn column, TrialViewColumns names)
    {
        _column = column;
        if (column.Levels.Count > 2 && (names.Control is null || names.Treated is not null))
        {
            throw new InputException(
                $"Column '{column.Name}' has {column.Levels.Count} arms: {Listed}. Set Control alone to compare every other with it, or filter the rows to two."
            )
            {
                Settings = [nameof(names.Control)],
            };
        }

        var control = Find(names.Control, nameof(names.Control));
        var treated = Find(names.Treated, nameof(names.Treated));
        if (control is not null && control == treated)
        {
            throw new InputException($"'{names.Control}' cannot be both the treated arm and the control.");
        }

        treated ??= control is null ? Recognised() : null;
        _levels = [.. column.Levels.OrderBy(level => level == treated).ThenBy(level => level != control).ThenBy(NumberOrLast).ThenBy(level => level, StringComparer.Ordinal)];
        var armOfCode = column.Levels.Select(level => _levels.Length == 1 && level == treated ? 1 : Array.IndexOf(_levels, level)).ToArray();
        Assigned = Array.ConvertAll(column.Codes.ToArray(), code => code < 0 ? -1 : armOfCode[code]);
        Names = _levels.Length < 2 ? [] : [.. column.Labels.Zip(armOfCode).OrderBy(arm => arm.Second).Select(arm => arm.First)];
    }

    /// <summary>Each row's arm, or −1.</summary>
    public int[] Assigned { get; }

    /// <summary>None if the rows lack an arm, which the analysis will report.</summary>
    public string[] Names { get; }

    private string Listed =>
        string.Join(", ", _column.Labels.Take(MostValuesListed).Select(label => $"'{label}'")) + (_column.Levels.Count > MostValuesListed ? " and more" : "");

    /// <summary>Probabilities given by the arms' values, in the arms' order.</summary>
    public ReadOnlyMemory<double>[] InOrder(IReadOnlyList<(string Arm, ReadOnlyMemory<double> Values)> given)
    {
        var byLevel = given.ToLookup(arm => Find(arm.Arm, nameof(TrialViewColumns.ArmPropensities)), arm => arm.Values);
        ReadOnlyMemory<double> Of(string level) =>
            byLevel[level].ToArray() is [var only] ? only : throw new InputException($"Give the arm '{level}' exactly one propensity, as each of {Listed} needs.");
        return given.Count == 0 ? [] : Array.ConvertAll(_levels, Of);
    }

    private static double NumberOrLast(string level) =>
        double.TryParse(level, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.PositiveInfinity;

    private string? Find(string? value, string setting) =>
        value is null ? null
        : Spelling.LevelOf(value) is var level && _column.Levels.Contains(level) ? level
        : throw new InputException($"No row of '{_column.Name}' is '{value}'; it holds {Listed}.") { Settings = [setting] };

    private string Recognised() =>
        _column.Levels.All(value => value is "0" or "1") ? "1"
        : _column.Levels.All(value => value is "false" or "true") ? "true"
        : throw new InputException($"Column '{_column.Name}' holds {Listed}. Set Treated to the treated arm's value.")
        {
            Settings = [nameof(TrialViewColumns.Treated)],
        };
}
