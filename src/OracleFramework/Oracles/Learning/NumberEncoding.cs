using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles.Learning;

/// <summary>A standardised value (none if the scale is 0), then a missing flag if training had missing values.</summary>
internal sealed class NumberEncoding(string name, double mean, double scale, bool flagsMissing, double least, double most) : ColumnEncoding(name)
{
    public const string Kind = "number";
    public const string BoundedKind = "bounded-number";

    // Spread below this share of the size is round-off, which must not be scaled up into a feature.
    private const double RoundOff = 1e-13;

    // Keeps squared distances finite, even in single precision, for a row absurdly far from the training data.
    private const double Farthest = 1e9;

    public override int Width => (scale > 0 ? 1 : 0) + (flagsMissing ? 1 : 0);

    public static NumberEncoding Learn(CovariateColumn column, List<string> notes)
    {
        var values = column.Numbers.Span;
        var present = values.Contains(double.NaN) ? Array.FindAll(values.ToArray(), value => !double.IsNaN(value)) : values;
        var (least, most) = WildValues.Bounds(present, RoundOff);
        if (most < double.MaxValue)
        {
            notes.Add(
                $"Covariate '{column.Name}' has values vastly beyond its others; the fit treats them as its nearest ordinary value. Check that they are not codes for missing."
            );
            present = Array.ConvertAll(present.ToArray(), value => Math.Clamp(value, least, most));
        }

        var moments = Moments.Of(present);
        var flagsMissing = present.Length > 0 && present.Length < values.Length;
        if (flagsMissing)
        {
            notes.Add($"Covariate '{column.Name}' has missing values; their rows are kept, with the mean and a flag in their place.");
        }

        return new NumberEncoding(
            column.Name,
            moments.Mean,
            moments.Sd > RoundOff * Math.Abs(moments.Mean) ? moments.Sd : 0,
            flagsMissing,
            least,
            most
        );
    }

    public static NumberEncoding Load(ModelState state)
    {
        var (least, most) = state.Kind == BoundedKind ? (state.Number("least"), state.Number("most")) : (double.MinValue, double.MaxValue);
        return new NumberEncoding(
            state.Texts("name")[0],
            state.Number("mean"),
            state.Number("scale"),
            state.Number("flagsMissing") != 0,
            least,
            most
        );
    }

    public override void Encode(CovariateColumn column, Span<double> features, int stride, ref SortedSet<int>? unseen)
    {
        RequireKind(column, isText: false);
        var values = column.Numbers.Span;
        var (flag, rows) = (Width - 1, column.Count);
        for (var row = 0; row < rows; row++)
        {
            if (values.IsEmpty || double.IsNaN(values[row]))
            {
                features[(row * stride) + flag] = flagsMissing ? 1 : 0;
            }
            else if (scale > 0)
            {
                features[row * stride] = double.ClampNative((double.ClampNative(values[row], least, most) - mean) / scale, -Farthest, Farthest);
            }
        }
    }

    public override string? NoteOn(CovariateColumn column) =>
        !flagsMissing && (column.IsText ? column.Count : column.Numbers.Span.Count(double.NaN)) is var missing and > 0
            ? $"Covariate '{Name}' is missing in {missing} row(s) to predict, and never was in training; its training mean stands in."
            : null;

    public override ModelState ToState() =>
        (most < double.MaxValue ? new ModelState(BoundedKind).Set("least", least).Set("most", most) : new ModelState(Kind))
            .Set("name", Name)
            .Set("mean", mean)
            .Set("scale", scale)
            .Set("flagsMissing", flagsMissing ? 1 : 0);
}
