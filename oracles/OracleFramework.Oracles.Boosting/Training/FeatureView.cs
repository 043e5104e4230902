using System.Numerics.Tensors;
using Microsoft.ML;
using Microsoft.ML.Data;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Boosting;

/// <summary>Encoded rows as the single-precision <c>Features</c> and <c>Label</c> columns that ML.NET trains on, and <c>Weight</c> if they have weights, without a copy of the features.</summary>
internal sealed class FeatureView : IDataView
{
    public const string WeightColumn = "Weight";

    private readonly FeatureMatrix _features;
    private readonly ReadOnlyMemory<double> _weights;
    private readonly float[]? _labels;

    public FeatureView(FeatureMatrix features, float[]? labels, ReadOnlyMemory<double> weights = default)
    {
        var schema = new DataViewSchema.Builder();
        schema.AddColumn("Features", new VectorDataViewType(NumberDataViewType.Single, features.Columns));
        schema.AddColumn("Label", NumberDataViewType.Single);
        if (!weights.IsEmpty)
        {
            schema.AddColumn(WeightColumn, NumberDataViewType.Single);
        }

        (_features, _labels, _weights, Schema) = (features, labels, weights, schema.ToSchema());
    }

    public DataViewSchema Schema { get; }

    // The rows are already in a random order.
    public bool CanShuffle => false;

    public long? GetRowCount() => _features.Rows;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) => new Cursor(this);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) => [new Cursor(this)];

    private sealed class Cursor(FeatureView view) : DataViewRowCursor
    {
        private int _row = -1;

        public override long Position => _row < view._features.Rows ? _row : -1;

        public override long Batch => 0;

        public override DataViewSchema Schema => view.Schema;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override bool MoveNext() => _row < view._features.Rows && ++_row < view._features.Rows;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new DataViewRowId((ulong)_row, 0);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            Getter(column.Index) as ValueGetter<TValue>
            ?? throw new InvalidOperationException($"Column '{column.Name}' holds {column.Type}, not {typeof(TValue).Name}.");

        private Delegate Getter(int column) =>
            column switch
            {
                0 => new ValueGetter<VBuffer<float>>(ReadFeatures),
                1 => new ValueGetter<float>(ReadLabel),
                _ => new ValueGetter<float>((ref weight) => weight = (float)view._weights.Span[_row]),
            };

        private void ReadLabel(ref float label) => label = view._labels?[_row] ?? float.NaN;

        private void ReadFeatures(ref VBuffer<float> buffer)
        {
            var editor = VBufferEditor.Create(ref buffer, view._features.Columns);
            TensorPrimitives.ConvertTruncating(view._features.Row(_row), editor.Values);
            buffer = editor.Commit();
        }
    }
}
