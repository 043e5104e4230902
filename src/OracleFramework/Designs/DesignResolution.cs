namespace OracleFramework.Designs;

/// <summary>Checks a design's options, and fills in what they leave to the preset.</summary>
internal static class DesignResolution
{
    // Of an arm's share under equal noise. With two arms that is 0.05, which multiplies a residual by 20;
    // lower floors gain little and make intervals unreliable.
    private const double DefaultFloorPart = 0.1;
    private const double DefaultBeta = 0.5;

    // Each further batch means another wait for outcomes, for a gain that is by then small.
    private const int MostDefaultBatches = 4;
    private const int PaperBatches = 3;
    private const int MostBatches = 100;
    private const double LeastBeta = 0.001;
    private const double LeastFloor = 0.0001;

    public static DesignOptions Resolve(DesignOptions options, int n, bool hasCovariates)
    {
        var arms = options.Arms ?? Arm.Two;
        Require.InRange("The number of arms", arms, Arm.Two, Arm.Most);
        Require.OneOf("preset", options.Preset, DesignOptions.Presets);
        Require.OneOf("schedule", options.Schedule, DesignOptions.Schedules);
        BudgetChecks.Validate(options, n, arms, hasCovariates);
        Require.InRange("n", n, 1, Design.MostUnits);
        Require.InRange("batches", options.Batches, 1, MostBatches);
        Require.InRange("beta", options.Beta, LeastBeta, 1);
        Require.InRange("floor", options.Floor, LeastFloor, 1.0 / arms);

        var isPaper = options.Preset == "paper";
        var sized = options.BatchSizes is null ? Scheduled(options, n, arms, hasCovariates, isPaper) : CheckSizes(options, n, arms, hasCovariates);
        return sized with
        {
            Arms = arms == Arm.Two ? null : arms,
            Batches = sized.BatchSizes!.Count,
            Costs = options.Costs?.ToArray().AsReadOnly(),
            Floor = options.Floor ?? (isPaper ? null : DefaultFloorPart * NeymanRule.TreatedShareIfEqual(arms)),
            Pool = options.Pool ?? !isPaper,
            Shrink = options.Shrink ?? !isPaper,
        };
    }

    private static DesignOptions Scheduled(DesignOptions options, int n, int arms, bool hasCovariates, bool isPaper)
    {
        var papersSchedule = hasCovariates ? BatchSchedule.Algorithm2 : BatchSchedule.Algorithm1;
        var presetsSchedule = isPaper ? papersSchedule : BatchSchedule.Geometric;
        var schedule = options.Schedule ?? (options.Beta is null ? presetsSchedule : BatchSchedule.Algorithm2);

        var firstBatchesThatFit = (int)Math.Clamp(n / BatchSchedule.FirstBatch(n, hasCovariates, arms), 1, MostDefaultBatches);
        var batches = options.Batches ?? (isPaper ? PaperBatches : firstBatchesThatFit);
        return options with
        {
            BatchSizes = Sizes(new BatchSchedule(schedule, batches, options.Beta ?? DefaultBeta, hasCovariates, arms), n, options).AsReadOnly(),
            Schedule = schedule,
            Beta = options.Beta ?? (schedule == BatchSchedule.Algorithm2 ? DefaultBeta : null),
        };
    }

    private static int[] Sizes(BatchSchedule schedule, int n, DesignOptions options)
    {
        try
        {
            return schedule.Sizes(n);
        }
        catch (InputException tooSmall) when (options.Budget is not null)
        {
            throw BudgetChecks.InTermsOfBudget(tooSmall, options);
        }
    }

    private static DesignOptions CheckSizes(DesignOptions options, int n, int arms, bool hasCovariates)
    {
        int[] sizes = [.. options.BatchSizes!];
        var total = sizes.Sum(size => (long)size);
        var least = BatchSchedule.LeastBatch(hasCovariates, arms);
        var fault =
            total != n ? $"they sum to {total}, but n is {n}"
            : sizes.Min() < least ? $"each must be at least {least}"
            : options.Batches is { } batches && batches != sizes.Length ? $"there are {sizes.Length}, but batches is {batches}; give one or the other"
            : null;
        return fault is null
            ? options with { BatchSizes = sizes.AsReadOnly() }
            : throw new InputException($"The batch sizes {string.Join(", ", sizes)} cannot be used: {fault}.");
    }
}
