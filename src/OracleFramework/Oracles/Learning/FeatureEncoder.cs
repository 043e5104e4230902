using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Learning;

/// <summary>Turns covariates into features. Columns are taken in order of name, so the order they came in changes nothing.</summary>
internal sealed class FeatureEncoder(ColumnEncoding[] columns)
{
    private const int StandIns = 16;
    private const int MostCellsAtOnce = 1 << 22;

    public int Width { get; } = columns.Sum(column => column.Width);

    public static FeatureEncoder Learn(Covariates covariates, List<string> notes)
    {
        var kept = new List<ColumnEncoding>();
        foreach (var column in covariates.Columns.OrderBy(column => column.Name, StringComparer.Ordinal))
        {
            ColumnEncoding encoding = column.IsText ? CategoryEncoding.Learn(column, notes) : NumberEncoding.Learn(column, notes);
            if (encoding.Width > 0)
            {
                kept.Add(encoding);
            }
            else
            {
                notes.Add($"Covariate '{column.Name}' does not vary in the training rows and is ignored.");
            }
        }

        return new FeatureEncoder([.. kept]);
    }

    public static FeatureEncoder FromStates(ModelState[] states) => new(Array.ConvertAll(states, ColumnEncoding.FromState));

    public ModelState[] ToStates() => Array.ConvertAll(columns, column => column.ToState());

    public string[] NotesOn(Covariates covariates) => [.. columns.Select(column => column.NoteOn(covariates[column.Name])).OfType<string>()];

    public FeatureMatrix Encode(Covariates covariates) => Encode(covariates, out _);

    /// <summary>Predicts each row. One with a category that training never saw gets the average over the categories it did see.</summary>
    public void Predict(IRegressor regressor, Covariates covariates, Span<double> predictions)
    {
        var blockRows = Math.Max(1, MostCellsAtOnce / Width);
        for (var start = 0; start < covariates.Rows; start += blockRows)
        {
            var count = Math.Min(blockRows, covariates.Rows - start);
            var features = Encode(count == covariates.Rows ? covariates : covariates.Slice(start, count), out var unseen);
            var block = predictions.Slice(start, count);
            regressor.Predict(features, block);
            if (unseen is not null)
            {
                int[] rows = [.. unseen];
                AverageOverLevels(regressor, features.Take(rows)).Scatter(rows, block);
            }
        }
    }

    private FeatureMatrix Encode(Covariates covariates, out SortedSet<int>? unseen)
    {
        if ((long)covariates.Rows * Width > Array.MaxLength)
        {
            throw new InputException(
                $"{covariates.Rows} rows of {Width} encoded features are more than one fit can hold; use fewer rows, covariates or category levels."
            );
        }

        unseen = null;
        var values = new double[covariates.Rows * Width];
        var offset = 0;
        foreach (var column in columns)
        {
            column.Encode(covariates[column.Name], values.AsSpan(offset), Width, ref unseen);
            offset += column.Width;
        }

        return new FeatureMatrix(values, Width);
    }

    private double[] AverageOverLevels(IRegressor regressor, FeatureMatrix features)
    {
        double[] average = new double[features.Rows],
            predictions = new double[features.Rows];
        for (var standIn = 0; standIn < StandIns; standIn++)
        {
            var filled = features.Values.ToArray();
            for (int c = 0, offset = 0; c < columns.Length; offset += columns[c++].Width)
            {
                // An odd step visits every quantile, in a different order for each column.
                var quantile = ((standIn * ((2 * c) + 1) % StandIns) + 0.5) / StandIns;
                for (var row = 0; row < features.Rows; row++)
                {
                    (columns[c] as CategoryEncoding)?.FillUnseen(filled.AsSpan((row * Width) + offset), quantile);
                }
            }

            regressor.Predict(new FeatureMatrix(filled, Width), predictions);
            for (var row = 0; row < average.Length; row++)
            {
                average[row] += predictions[row] / StandIns;
            }
        }

        return average;
    }
}
