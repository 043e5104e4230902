using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Learning;

/// <summary>How one covariate becomes features, as learned from the training rows.</summary>
internal abstract class ColumnEncoding(string name) : ISavable
{
    public string Name { get; } = name;

    public abstract int Width { get; }

    public static ColumnEncoding FromState(ModelState state) =>
        state.Kind switch
        {
            NumberEncoding.Kind or NumberEncoding.BoundedKind => NumberEncoding.Load(state),
            CategoryEncoding.Kind => CategoryEncoding.Load(state),
            _ => throw new InputException($"The stored model has an unknown encoding '{state.Kind}'."),
        };

    /// <summary>Writes each row's features at row × stride, and adds to <paramref name="unseen"/> the rows whose category is new.</summary>
    public abstract void Encode(CovariateColumn column, Span<double> features, int stride, ref SortedSet<int>? unseen);

    /// <summary>What the user should know if these rows hold something that training never showed.</summary>
    public abstract string? NoteOn(CovariateColumn column);

    public abstract ModelState ToState();

    /// <summary>Refuses a column of the other kind, unless it is all missing and so has no kind.</summary>
    protected void RequireKind(CovariateColumn column, bool isText)
    {
        if (column.IsText != isText && !Enumerable.Range(0, column.Count).All(column.IsMissing))
        {
            throw new InputException(
                $"Covariate '{Name}' held {(isText ? "text" : "numbers")} in training, but now holds {(isText ? "numbers" : "text")}."
            );
        }
    }
}
