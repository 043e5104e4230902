using System.Globalization;
using System.Numerics;
using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace OracleFramework.MLNet;

/// <summary>A column to read. As a label, even numbers are read as text, so that long ids stay distinct.</summary>
internal readonly record struct WantedColumn(DataViewSchema.Column Column, bool IsLabel = false);

/// <summary>Collects one ML.NET column, row by row, as covariates: one for a scalar, and one for each slot of a vector.</summary>
internal abstract class ColumnBuffer
{
    /// <summary>The names of the covariates that a column gives: its own, or <c>Name[0]</c>, <c>Name[1]</c> and so on.</summary>
    public static string[] SlotNames(DataViewSchema.Column column) =>
        column.Type switch
        {
            VectorDataViewType { IsKnownSize: false } => throw new InputException(
                $"Column '{column.Name}' is a vector of varying length. Give it a fixed one, as with [VectorType(n)]."
            ),
            VectorDataViewType vector => [.. Enumerable.Range(0, vector.Size).Select(slot => $"{column.Name}[{slot}]")],
            _ => [column.Name],
        };

    /// <param name="row">The row or cursor to read from.</param>
    /// <param name="wanted">The column.</param>
    /// <param name="frame">The DataFrame that the cursor runs over, if it is one: its cursor turns a null into 0, so nulls are looked up in it.</param>
    public static ColumnBuffer Create(DataViewRow row, WantedColumn wanted, DataFrame? frame)
    {
        var column = wanted.Column;
        var cells = frame?.Columns[column.Index] is { NullCount: > 0 } withNulls ? withNulls : null;
        ColumnBuffer Text<T>(Func<T, string?> convert) => new Typed<T, string?>(row, column, cells, convert, null, CovariateColumn.Text);
        ColumnBuffer Numeric<T>(Func<T, double> convert) =>
            new Typed<T, double>(row, column, cells, convert, double.NaN, (name, values) => CovariateColumn.Numeric(name, values.ToArray()));
        ColumnBuffer Number<T>()
            where T : INumberBase<T> =>
            wanted.IsLabel
                ? Text<T>(value => T.IsNaN(value) ? null : value.ToString(null, CultureInfo.InvariantCulture))
                : Numeric<T>(double.CreateChecked);

        var type = (column.Type as VectorDataViewType)?.ItemType ?? column.Type;
        return (type, Type.GetTypeCode(type.RawType)) switch
        {
            (TextDataViewType, _) => Text<ReadOnlyMemory<char>>(text => text.Span.IsWhiteSpace() ? null : text.ToString()),
            (KeyDataViewType, TypeCode.UInt32) => Text(KeyNames(column)),
            (BooleanDataViewType, _) => wanted.IsLabel ? Text<bool>(flag => flag ? "true" : "false") : Numeric<bool>(flag => flag ? 1 : 0),
            (NumberDataViewType, TypeCode.Single) => Number<float>(),
            (NumberDataViewType, TypeCode.Double) => Number<double>(),
            (NumberDataViewType, TypeCode.SByte) => Number<sbyte>(),
            (NumberDataViewType, TypeCode.Byte) => Number<byte>(),
            (NumberDataViewType, TypeCode.Int16) => Number<short>(),
            (NumberDataViewType, TypeCode.UInt16) => Number<ushort>(),
            (NumberDataViewType, TypeCode.Int32) => Number<int>(),
            (NumberDataViewType, TypeCode.UInt32) => Number<uint>(),
            (NumberDataViewType, TypeCode.Int64) => Number<long>(),
            (NumberDataViewType, TypeCode.UInt64) => Number<ulong>(),
            _ => throw new InputException($"Column '{column.Name}' holds {column.Type}. Convert it to numbers, booleans or text first."),
        };
    }

    /// <summary>Adds the current row.</summary>
    public abstract void Read();

    /// <summary>The rows added since the last call.</summary>
    public abstract CovariateColumn[] Take();

    /// <summary>A key is a category, named by its text where the column has one. Key 0 is missing.</summary>
    private static Func<uint, string?> KeyNames(DataViewSchema.Column column)
    {
        VBuffer<ReadOnlyMemory<char>> values = default;
        if (column.Annotations.Schema.GetColumnOrNull("KeyValues") is { Type: VectorDataViewType { ItemType: TextDataViewType } })
        {
            column.GetKeyValues(ref values);
        }

        string[] names = [.. values.DenseValues().Select(name => name.ToString())];
        return key =>
            key == 0 ? null
            : key <= names.Length ? names[key - 1]
            : key.ToString(CultureInfo.InvariantCulture);
    }

    private sealed class Typed<T, TCell> : ColumnBuffer
    {
        private readonly string[] _names;
        private readonly List<TCell>[] _slots;
        private readonly Action _read;
        private readonly Func<string, List<TCell>, CovariateColumn> _create;

        public Typed(
            DataViewRow row,
            DataViewSchema.Column column,
            DataFrameColumn? cells,
            Func<T, TCell> convert,
            TCell missing,
            Func<string, List<TCell>, CovariateColumn> create
        )
        {
            (_names, _create) = (SlotNames(column), create);
            _slots = Array.ConvertAll(_names, _ => new List<TCell>());
            var scalar = column.Type is VectorDataViewType ? null : row.GetGetter<T>(column);
            var vector = scalar is null ? row.GetGetter<VBuffer<T>>(column) : null;
            var (values, buffer) = (new T[_names.Length], default(VBuffer<T>));
            _read = () =>
            {
                var isNull = cells is not null && cells[row.Position] is null;
                scalar?.Invoke(ref values[0]);
                if (vector is not null && !isNull)
                {
                    vector(ref buffer);
                    buffer.CopyTo(
                        buffer.Length == values.Length
                            ? values.AsSpan()
                            : throw new InputException(
                                $"Column '{column.Name}' has {buffer.Length} values in row {row.Position + 1}, but its type says {values.Length}."
                            )
                    );
                }

                for (var slot = 0; slot < values.Length; slot++)
                {
                    _slots[slot].Add(isNull ? missing : convert(values[slot]));
                }
            };
        }

        public override void Read() => _read();

        public override CovariateColumn[] Take()
        {
            try
            {
                return [.. _names.Zip(_slots, _create)];
            }
            finally
            {
                Array.ForEach(_slots, slot => slot.Clear());
            }
        }
    }
}
