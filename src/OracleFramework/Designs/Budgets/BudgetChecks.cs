using static System.FormattableString;

namespace OracleFramework.Designs;

/// <summary>Checks that a design's n, costs, budget and frame fit together.</summary>
internal static class BudgetChecks
{
    // A frame is held in memory, and a batch's draws are stored as one value.
    private const int MostCandidates = 20_000_000;

    public static void Validate(DesignOptions options, int n, int arms, bool hasCovariates)
    {
        var costs = Costs.Of(options.Costs, arms);
        Require.InRange("frame-size", options.FrameSize, 1, MostCandidates);
        var wanted = options.Budget is { } budget ? Invariant($"A budget of {budget} buys {options.UnitsInBudget} unit(s) at equal shares") : $"n is {n}";
        var sizedBy = options.Budget is null ? nameof(Design.N) : nameof(options.Budget);
        var (fault, setting) = options switch
        {
            { FrameSize: not null } when !hasCovariates =>
                ("A frame needs covariates, since only they tell its candidates apart. Name some, or draw a random sample and give n.", "Covariates"),
            { Budget: not null, FrameSize: null } when !costs.AreEqual =>
                ("Without a frame every unit is enrolled, so unequal costs cannot be held to a budget. Give n, or a frame.", nameof(Design.N)),
            { Budget: not null } when options.UnitsInBudget != n => ($"{wanted}, but n is {n}. Give one or the other.", nameof(options.Budget)),
            { Budget: not null } when n == 0 => ($"{wanted}, which is too small for any batch.", nameof(options.Budget)),
            { FrameSize: { } size } when n > size => ($"{wanted}, which is more than the frame's {size} candidates. Give less, or a larger frame.", sizedBy),
            _ => default((string?, string)),
        };
        if (fault is not null)
        {
            throw new InputException(fault) { Settings = [setting] };
        }
    }

    /// <summary>Puts a complaint about n in terms of the budget that set it.</summary>
    public static InputException InTermsOfBudget(InputException error, DesignOptions options) =>
        new(Invariant($"A budget of {options.Budget} buys {options.UnitsInBudget} unit(s) at equal shares, and {error.Message}"), error)
        {
            Settings = [nameof(options.Budget)],
        };
}
