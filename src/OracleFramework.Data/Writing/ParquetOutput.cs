using Parquet;
using Parquet.Schema;

namespace OracleFramework.Data;

/// <summary>Writes Parquet, with null for missing values.</summary>
internal static class ParquetOutput
{
    private const int RowsInGroup = 1 << 20;

    public static void Write(Stream stream, OutputColumn[] columns) => Task.Run(() => WriteAsync(stream, columns)).GetAwaiter().GetResult();

    private static async Task WriteAsync(Stream stream, OutputColumn[] columns)
    {
        var fields = Array.ConvertAll(columns, column => new DataField(
            column.Name,
            column.Values switch
            {
                ReadOnlyMemory<double> => typeof(double?),
                ReadOnlyMemory<int> => typeof(int),
                _ => typeof(string),
            }
        ));
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        for (var start = 0; start < columns[0].Count; start += RowsInGroup)
        {
            var count = Math.Min(RowsInGroup, columns[0].Count - start);
            using var group = writer.CreateRowGroup();
            foreach (var (column, field) in columns.Zip(fields))
            {
                await (
                    column.Values switch
                    {
                        ReadOnlyMemory<double> numbers => group.WriteAsync<double>(field, WithNulls(numbers.Slice(start, count))),
                        ReadOnlyMemory<int> integers => group.WriteAsync(field, integers.Slice(start, count)),
                        var texts => group.WriteAsync(field, ((IReadOnlyList<string?>)texts).Skip(start).Take(count).ToArray()),
                    }
                );
            }
        }
    }

    private static ReadOnlyMemory<double?> WithNulls(ReadOnlyMemory<double> numbers) =>
        Array.ConvertAll(numbers.ToArray(), number => double.IsNaN(number) ? (double?)null : number);
}
