using System.Text;
using Microsoft.Data.Sqlite;
using OracleFramework.Experiments.Storage;

namespace OracleFramework.Experiments.State;

/// <summary>A frame's candidates in their shuffled order, so that a row is a place of the design. It is written once, in chunks.</summary>
internal sealed class StoredFrame
{
    // No id holds it.
    private const char IdSeparator = '\0';

    private readonly string[] _ids;
    private readonly Lazy<Dictionary<string, int>> _places;

    public StoredFrame(SqliteConnection connection, ExperimentSettings settings, CategoryRule rule)
    {
        var (names, size) = (settings.Covariates, settings.Design.FrameSize!.Value);
        var labels = ReadLabels(connection, names.Count);
        var codes = names.Select(name => settings.Categorical.Contains(name) ? new int[size] : null).ToArray();
        var numbers = Array.ConvertAll(codes, own => own is null ? new double[size] : null);
        _ids = new string[size];
        var read = 0;
        CandidateLog(connection, names.Count).ReadNew(row =>
        {
            var ids = Encoding.UTF8.GetString(row.Bytes()).Split(IdSeparator);
            Damage.Unless(ids.Length <= size - read, "its frame has too many candidates");
            ids.CopyTo(_ids, read);
            for (var column = 0; column < names.Count; column++)
            {
                if (codes[column] is { } own)
                {
                    row.Values(own.AsSpan(read, ids.Length));
                }
                else
                {
                    row.Values(numbers[column].AsSpan(read, ids.Length));
                }
            }

            read += ids.Length;
        });
        Damage.Unless(read == size, "its frame lacks candidates");

        Covariates = new Covariates(
            names.Select((name, column) =>
                codes[column] is { } own
                    ? CovariateColumn.Text(name, own, labels[column].ConvertAll(rule.LevelOf), labels[column]).Exact()
                    : CovariateColumn.Numeric(name, numbers[column])
            )
        );
        _places = new(() => _ids.Index().ToDictionary(place => place.Item, place => place.Index, StringComparer.Ordinal));
    }

    public ReadOnlyMemory<string> Ids => _ids;

    public Covariates Covariates { get; }

    /// <summary>Stores the frame's rows in this order.</summary>
    public static void Write(SqliteConnection connection, Frame frame, int[] order)
    {
        var columns = frame.Covariates.Columns;
        (int Covariate, string Label)[] labels = [.. columns.SelectMany((column, index) => column.Labels.Select(label => (index + 1, label)))];
        LabelLog(connection).Append(labels.Length, (row, index) => row.Put(labels[index].Covariate).Put(labels[index].Label));

        var chunks = Chunks.Of(order.Length);
        CandidateLog(connection, columns.Count).Append(chunks.Length, (row, index) =>
        {
            var rows = order[chunks[index]];
            row.Put(Encoding.UTF8.GetBytes(string.Join(IdSeparator, rows.Select(own => frame.Ids[own]))));
            foreach (var column in frame.Covariates.Take(rows).Columns)
            {
                _ = column.IsText ? row.PutValues(column.Codes.Span) : row.PutValues(column.Numbers.Span);
            }
        });
    }

    public int? PlaceOf(string id) => _places.Value.TryGetValue(id, out var place) ? place : null;

    private static Log LabelLog(SqliteConnection connection) => new(connection, "categories", 2);

    private static Log CandidateLog(SqliteConnection connection, int covariates) => new(connection, "frame", 1 + covariates);

    private static List<string>[] ReadLabels(SqliteConnection connection, int covariates)
    {
        List<string>[] labels = [.. Enumerable.Range(0, covariates).Select(_ => new List<string>())];
        LabelLog(connection).ReadNew(row =>
        {
            var covariate = row.Integer();
            Damage.Unless(covariate >= 1 && covariate <= covariates, "a category belongs to no covariate");
            labels[covariate - 1].Add(row.Text());
        });
        return labels;
    }
}
