using OracleFramework.Experiments.Storage;

namespace OracleFramework.Experiments.State;

/// <summary>One covariate of all assigned units. Unless its kind was fixed at the start, its first value fixes its kind.</summary>
internal sealed class StoredCovariate(string name, bool? isText, CategoryRule rule)
{
    private readonly OrderedDictionary<string, string> _labelOfLevel = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> _codeOfSpelling = new(StringComparer.Ordinal);
    private readonly Series<int> _codes = new();
    private readonly Series<double> _numbers = new();

    public string Name => name;

    /// <summary>Null while the kind is open.</summary>
    public bool? IsText { get; private set; } = isText;

    /// <summary>The value as a string, a double, or null if it is missing.</summary>
    public static object? ValueOf(CovariateColumn column, int row) =>
        column.IsMissing(row) ? null
        : column.IsText ? column.Levels[column.Codes.Span[row]]
        : column.Numbers.Span[row];

    public static void Write(Row cells, CovariateColumn column, int row) =>
        _ =
            column.IsMissing(row) ? cells.Put(double.NaN)
            : column.IsText ? cells.Put(column.Labels[column.Codes.Span[row]])
            : cells.Put(column.Numbers.Span[row]);

    public object? ValueAt(int position)
    {
        if (IsText == true)
        {
            return _codes[position] < 0 ? null : _labelOfLevel.GetAt(_codes[position]).Key;
        }

        return double.IsNaN(_numbers[position]) ? null : _numbers[position];
    }

    public void Read(Row cells, int expected)
    {
        if (cells.NextIsText)
        {
            Fix(asText: true);
            var spelling = cells.Text();
            if (!_codeOfSpelling.TryGetValue(spelling, out var code))
            {
                _labelOfLevel.TryAdd(rule.LevelOf(spelling), spelling, out code);
                _codeOfSpelling[spelling] = code;
            }

            _codes.Add(code, expected);
            return;
        }

        var number = cells.Number();
        if (!double.IsNaN(number))
        {
            Fix(asText: false);
        }

        if (IsText != false)
        {
            _codes.Add(-1, expected);
        }

        if (IsText != true)
        {
            _numbers.Add(number, expected);
        }
    }

    public CovariateColumn Snapshot() =>
        IsText == true
            ? CovariateColumn.Text(name, _codes.Memory, [.. _labelOfLevel.Keys], [.. _labelOfLevel.Values]).Exact()
            : CovariateColumn.Numeric(name, _numbers.Memory);

    private void Fix(bool asText) => Damage.Unless((IsText ??= asText) == asText, "a covariate holds both numbers and text");
}
