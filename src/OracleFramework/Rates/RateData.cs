namespace OracleFramework.Rates;

/// <summary>A user's rows for a <see cref="RateStudy"/>. With the true mean and sd of each row, errors are exact; without, held-out loss stands in.</summary>
public sealed record RateData
{
    /// <summary>The rows' covariates.</summary>
    public required Covariates Covariates { get; init; }

    /// <summary>The rows' outcomes, none missing.</summary>
    public required ReadOnlyMemory<double> Outcomes { get; init; }

    /// <summary>Each row's true μ, or empty.</summary>
    public ReadOnlyMemory<double> TrueMean { get; init; }

    /// <summary>Each row's true σ, or empty.</summary>
    public ReadOnlyMemory<double> TrueSd { get; init; }

    internal void Validate()
    {
        foreach (var (name, column) in new[] { ("The outcome", Outcomes), ("The true mean", TrueMean), ("The true sd", TrueSd) })
        {
            if (column.Length != Covariates.Rows && (!column.IsEmpty || name == "The outcome"))
            {
                throw new InputException($"{name} has {column.Length} rows, but the covariates have {Covariates.Rows}.");
            }

            NumberRange.Check(column.Span, name, allowMissing: false);
        }

        if (TrueMean.IsEmpty != TrueSd.IsEmpty)
        {
            throw new InputException("Give both the true mean and the true sd, or neither.");
        }

        if (Spans.RowsWhere(TrueSd.Length, row => TrueSd.Span[row] < 0) is [var first, ..])
        {
            throw new InputException($"The true sd is negative in row {first + 1}.");
        }
    }

    internal RateData Take(ReadOnlySpan<int> rows) =>
        new()
        {
            Covariates = Covariates.Take(rows),
            Outcomes = Outcomes.Span.Gather(rows),
            TrueMean = TrueMean.IsEmpty ? default : TrueMean.Span.Gather(rows),
            TrueSd = TrueSd.IsEmpty ? default : TrueSd.Span.Gather(rows),
        };
}
