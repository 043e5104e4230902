namespace OracleFramework;

/// <summary>
/// The units' covariates as they were observed. Scaling, filling and category levels are learned by each fit
/// from its own rows, so nothing passes between the two groups of a design.
/// </summary>
public sealed class Covariates
{
    private readonly CovariateColumn[] _columns;

    /// <summary>Joins one or more columns of equal length and distinct names.</summary>
    public Covariates(params IEnumerable<CovariateColumn> columns)
    {
        _columns = [.. columns];
        Rows =
            _columns.Length > 0
                ? _columns[0].Count
                : throw new InputException("No covariate columns were given; use Covariates.None for units without any.");
        var names = new HashSet<string>(StringComparer.Ordinal);
        foreach (var column in _columns)
        {
            if (column.Count != Rows)
            {
                throw new InputException($"Covariate '{column.Name}' has {column.Count} rows, but '{_columns[0].Name}' has {Rows}.");
            }

            if (!names.Add(column.Name))
            {
                throw new InputException($"Covariate '{column.Name}' is named twice.");
            }
        }
    }

    private Covariates(CovariateColumn[] columns, int rows) => (_columns, Rows) = (columns, rows);

    /// <summary>The number of units.</summary>
    public int Rows { get; }

    /// <summary>The columns, in the order given.</summary>
    public IReadOnlyList<CovariateColumn> Columns => _columns;

    /// <summary>The column of that name.</summary>
    public CovariateColumn this[string name]
    {
        get
        {
            foreach (var column in _columns)
            {
                if (column.Name == name)
                {
                    return column;
                }
            }

            throw new InputException(
                $"Covariate '{name}' is needed, but the rows have only: {string.Join(", ", _columns.Select(column => column.Name))}."
            );
        }
    }

    /// <summary>Units without covariates.</summary>
    public static Covariates None(int rows) => new([], rows);

    /// <summary>Numeric columns named x1, x2 and so on.</summary>
    public static Covariates FromColumns(params IEnumerable<double[]> columns) =>
        new(columns.Select((values, index) => CovariateColumn.Numeric($"x{index + 1}", values)));

    /// <summary>A copy of the given rows, in that order.</summary>
    public Covariates Take(ReadOnlySpan<int> rows)
    {
        var taken = new CovariateColumn[_columns.Length];
        for (var i = 0; i < taken.Length; i++)
        {
            taken[i] = _columns[i].Take(rows);
        }

        return new Covariates(taken, rows.Length);
    }

    /// <summary>A view of consecutive rows.</summary>
    public Covariates Slice(int start, int count) => new(Array.ConvertAll(_columns, column => column.Slice(start, count)), count);

    /// <summary>The name, in as many brackets as it takes to differ from every column's.</summary>
    internal string UnusedName(string name) => Array.Exists(_columns, column => column.Name == name) ? UnusedName($"({name})") : name;
}
