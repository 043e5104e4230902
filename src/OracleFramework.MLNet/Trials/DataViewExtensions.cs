using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;
using OracleFramework.Estimation;
using OracleFramework.Oracles;

namespace OracleFramework.MLNet;

/// <summary>Trials and covariates from an IDataView or a DataFrame, and scores back into one.</summary>
public static class DataViewExtensions
{
    private const string Fold = "Fold";

    /// <summary>Estimates the average treatment effect, as <see cref="EffectEstimator.Estimate"/> does.</summary>
    public static EffectEstimate EstimateEffect(
        this IDataView data,
        TrialViewColumns columns,
        IOracle? oracle = null,
        EstimationOptions? options = null,
        RunContext? context = null
    ) => EffectEstimator.Estimate(data.ToTrial(columns, context?.Cancellation ?? default), oracle, options, context);

    /// <summary>Reads a trial into memory, for estimation, replay or planning.</summary>
    public static TrialData ToTrial(this IDataView data, TrialViewColumns columns, CancellationToken cancellation = default) =>
        TrialViewReader.Read(data, columns, cancellation);

    /// <summary>Reads columns into memory as covariates. Slot i of a vector becomes <c>Name[i]</c>.</summary>
    public static Covariates ToCovariates(this IDataView data, IEnumerable<string> columnNames, CancellationToken cancellation = default) =>
        new(data.Read([.. columnNames.Select(name => new WantedColumn(data.Schema.Find(name)))], cancellation).SelectMany(slots => slots));

    /// <summary>
    /// The view that was estimated from, with the double-precision columns <c>EffectScore</c>, <c>MeanTreated</c>, <c>MeanControl</c> and
    /// <c>PropensityUsed</c>, and the whole number <c>Fold</c>. Rows are matched by position; one that was not used has NaN.
    /// </summary>
    public static IDataView WithScores(this IDataView data, UnitScores scores)
    {
        CheckRows(data, scores);
        static AddedColumns.Definition ByPosition<T>(string name, DataViewType type, ReadOnlyMemory<T> values) =>
            new(name, type, row => new ValueGetter<T>((ref value) => value = values.Span[(int)row.Position]));
        return new AddedColumns(
            data.Schema,
            [],
            [
                .. Columns(scores).Select(column => ByPosition(column.Name, NumberDataViewType.Double, column.Values)),
                ByPosition(Fold, NumberDataViewType.Int32, scores.Fold),
            ]
        ).Apply(data);
    }

    /// <summary>A copy of the frame with the columns of <see cref="WithScores(IDataView, UnitScores)"/>, which replace any of the same names.</summary>
    public static DataFrame WithScores(this DataFrame data, UnitScores scores)
    {
        CheckRows(data, scores);
        DataFrameColumn[] added =
        [
            .. Columns(scores).Select(column => new DoubleDataFrameColumn(column.Name, column.Values.ToArray())),
            new Int32DataFrameColumn(Fold, scores.Fold.ToArray()),
        ];
        return new DataFrame(data.Clone().Columns.ExceptBy(added.Select(column => column.Name), column => column.Name).Concat(added));
    }

    private static (string Name, ReadOnlyMemory<double> Values)[] Columns(UnitScores scores) =>
        [
            ("EffectScore", scores.Score),
            ("MeanTreated", scores.MeanTreated),
            ("MeanControl", scores.MeanControl),
            ("PropensityUsed", scores.Propensity),
        ];

    private static void CheckRows(IDataView data, UnitScores scores)
    {
        if ((data.GetRowCount() ?? CountRows(data)) is var rows && rows != scores.Score.Length)
        {
            throw new InputException(
                $"The data has {rows} rows, but the scores are for {scores.Score.Length}. Give the data that the effect was estimated from."
            );
        }
    }

    private static long CountRows(IDataView data)
    {
        using var cursor = data.GetRowCursor([]);
        var rows = 0L;
        while (cursor.MoveNext())
        {
            rows++;
        }

        return rows;
    }
}
