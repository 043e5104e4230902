using Microsoft.ML;
using Microsoft.ML.Data;

namespace OracleFramework.MLNet;

/// <summary>Columns computed from each row and put after its own. A new column hides an earlier one of the same name.</summary>
internal sealed class AddedColumns : IRowToRowMapper
{
    private readonly DataViewSchema.Column[] _sources;
    private readonly Definition[] _added;

    public AddedColumns(DataViewSchema input, DataViewSchema.Column[] sources, Definition[] added)
    {
        var schema = new DataViewSchema.Builder();
        schema.AddColumns(input);
        Array.ForEach(added, column => schema.AddColumn(column.Name, column.Type));
        (InputSchema, OutputSchema, _sources, _added) = (input, schema.ToSchema(), sources, added);
    }

    public DataViewSchema InputSchema { get; }

    public DataViewSchema OutputSchema { get; }

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns) =>
        dependingColumns
            .SelectMany(column => column.Index < InputSchema.Count ? [InputSchema[column.Index]] : _sources)
            .DistinctBy(column => column.Index);

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns) => new Row(this, input, activeColumns);

    /// <summary>The input with the columns added, computed as rows are read.</summary>
    public IDataView Apply(IDataView input) => new View(this, input);

    /// <summary>A new column, with the way to make its <c>ValueGetter</c> on an input row.</summary>
    public sealed record Definition(string Name, DataViewType Type, Func<DataViewRow, Delegate> CreateGetter);

    /// <summary>Rows come in order and from one cursor, so that a column may depend on the position.</summary>
    private sealed class View(AddedColumns mapper, IDataView input) : IDataView
    {
        public bool CanShuffle => false;

        public DataViewSchema Schema => mapper.OutputSchema;

        public long? GetRowCount() => input.GetRowCount();

        public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null)
        {
            DataViewSchema.Column[] needed = [.. columnsNeeded ?? []];
            return new Row(mapper, input.GetRowCursor([.. mapper.GetDependencies(needed)]), needed);
        }

        public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
            [GetRowCursor(columnsNeeded)];
    }

    /// <summary>Serves as a cursor over a cursor, and as the single row of a prediction engine.</summary>
    private sealed class Row(AddedColumns mapper, DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns) : DataViewRowCursor
    {
        private readonly HashSet<int> _active = [.. activeColumns.Select(column => column.Index)];

        public override long Position => input.Position;

        public override long Batch => input.Batch;

        public override DataViewSchema Schema => mapper.OutputSchema;

        public override bool MoveNext() => input is DataViewRowCursor cursor && cursor.MoveNext();

        public override bool IsColumnActive(DataViewSchema.Column column) => _active.Contains(column.Index);

        public override ValueGetter<DataViewRowId> GetIdGetter() => input.GetIdGetter();

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            column.Index < mapper.InputSchema.Count
                ? input.GetGetter<TValue>(input.Schema[column.Index])
                : mapper._added[column.Index - mapper.InputSchema.Count].CreateGetter(input) as ValueGetter<TValue>
                    ?? throw new InvalidOperationException($"Column '{column.Name}' holds {column.Type}, not {typeof(TValue).Name}.");

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                input.Dispose();
            }

            base.Dispose(disposing);
        }
    }
}
