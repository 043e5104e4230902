namespace OracleFramework.Oracles;

/// <summary>The rows that an oracle is to learn from: at least one, and every outcome finite.</summary>
public sealed class OracleTask
{
    /// <summary>Checks and holds the rows.</summary>
    public OracleTask(Covariates covariates, ReadOnlyMemory<double> outcomes, RunContext? context = null)
    {
        if (outcomes.IsEmpty || covariates.Rows != outcomes.Length)
        {
            throw new InputException(
                $"A fit needs at least one row and an outcome for each; there are {covariates.Rows} rows and {outcomes.Length} outcomes."
            );
        }

        NumberRange.Check(outcomes.Span, "The outcome", allowMissing: false);
        (Covariates, Outcomes, Context) = (covariates, outcomes, context ?? new RunContext());
    }

    /// <summary>The rows' covariates.</summary>
    public Covariates Covariates { get; }

    /// <summary>The rows' outcomes.</summary>
    public ReadOnlyMemory<double> Outcomes { get; }

    /// <summary>The seed, threads and cancellation.</summary>
    public RunContext Context { get; }

    /// <summary>The caller will not ask for σ̂, so the oracle may skip it. μ̂ is the same either way.</summary>
    public bool MeanOnly { get; init; }
}
