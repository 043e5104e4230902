using OracleFramework.Designs;

namespace OracleFramework.Cli.Configuration;

/// <summary>The settings of the low-switching design. A command adds its own <c>n</c>.</summary>
internal static class DesignSettings
{
    public static Setting<int> N { get; } = Setting.Integer("n", "The number of units in the experiment.");

    public static Setting<string> Preset { get; } =
        Setting.Choice("preset", DesignOptions.Presets, "Our design, or the paper's to the letter.").WithDefault(new DesignOptions().Preset);

    public static Setting<int> Batches { get; } = Setting.Integer("batches", "The number of batches. Default: up to 4, or 3 in the paper preset.");

    public static ListSetting<int> BatchSizes { get; } = Setting.Integers("batch-sizes", "The size of each batch, in place of a schedule.");

    public static Setting<string> Schedule { get; } =
        Setting.Choice(
            "schedule",
            DesignOptions.Schedules,
            $"How batches grow: {string.Join(", ", DesignOptions.Schedules)}. Default: the preset's."
        ) with
        {
            Placeholder = "NAME",
        };

    public static Setting<double> Beta { get; } = Setting.Number("beta", "The oracle's sd rate, which sets the algorithm-2 schedule.");

    public static Setting<double> Floor { get; } = Setting.Number("floor", "The least probability of any arm. Default: the preset's clip.");

    public static Setting<bool> Pool { get; } =
        Setting.Switch("pool", "Learn from all of a group's batches, not the latest alone (true or false). Default: the preset's.");

    public static Setting<bool> Shrink { get; } =
        Setting.Switch("shrink", "Follow the fitted sds only as far as the evidence supports (true or false). Default: the preset's.");

    public static Setting<bool> Thin { get; } = Setting.Switch("thin", "Thin each arm's training rows, as the paper's proofs do.");

    public static Setting<double> Level { get; } = Setting.Number("level", "The confidence level.").WithDefault(0.95);

    public static IReadOnlyList<Setting> All { get; } = [Preset, Batches, BatchSizes, Schedule, Beta, Floor, Pool, Shrink, Thin];

    /// <summary>The options. Read <c>n</c> after this, since it may settle it.</summary>
    public static DesignOptions Read(Settings settings)
    {
        LetFlagsWin(settings);
        return new DesignOptions
        {
            Preset = settings.Get(Preset),
            Batches = settings.Find(Batches),
            BatchSizes = settings.Find(BatchSizes),
            Schedule = settings.Find(Schedule),
            Beta = settings.Find(Beta),
            Floor = settings.Find(Floor),
            Pool = settings.Find(Pool),
            Shrink = settings.Find(Shrink),
            Thin = settings.IsOn(Thin),
        };
    }

    /// <summary>Records the options that a <see cref="Design"/> resolved.</summary>
    public static void Resolve(Settings settings, DesignOptions options)
    {
        settings.Resolve(Preset, options.Preset);
        settings.Resolve(Batches, options.Batches);
        settings.Resolve(BatchSizes, options.BatchSizes);
        settings.Resolve(Schedule, options.Schedule);
        settings.Resolve(Beta, options.Beta);
        settings.Resolve(Floor, options.Floor);
        settings.Resolve(Pool, options.Pool);
        settings.Resolve(Shrink, options.Shrink);
        settings.Resolve(Thin, options.Thin);
    }

    /// <summary>n, the budget, the batches, their sizes and the schedule overlap, so a flag for one drops the configured ones that contradict it.</summary>
    private static void LetFlagsWin(Settings settings)
    {
        void DropConfigured(params Setting[] overlapping) => Array.ForEach(Array.FindAll(overlapping, settings.IsConfigured), settings.Drop);

        if (settings.IsFlag(N) || settings.IsFlag(BatchSizes))
        {
            DropConfigured(BudgetSettings.Budget);
        }
        else if (settings.IsFlag(BudgetSettings.Costs) && settings.IsGiven(BudgetSettings.Budget))
        {
            // At other costs the budget buys another n.
            DropConfigured(N, BatchSizes);
        }

        if (settings.IsFlag(BatchSizes))
        {
            DropConfigured(N, Batches, Schedule);
        }
        else if (settings.Find(BatchSizes) is { } sizes)
        {
            var total = int.CreateSaturating(sizes.Sum(size => (long)size));
            var otherN = settings.IsFlag(N) && !(settings.Items(N) is [int n] && n == total);
            if (otherN || (settings.IsFlag(Batches) && settings.Get(Batches) != sizes.Count) || settings.IsFlag(Schedule) || settings.IsFlag(Beta))
            {
                settings.Drop(BatchSizes);
                settings.Supply(N, total);
                settings.Supply(Batches, sizes.Count);
            }
        }

        DropConfigured(
            settings.IsFlag(Beta) ? [Schedule]
            : settings.IsFlag(Schedule) && settings.Get(Schedule) != "algorithm-2" ? [Beta]
            : []
        );
        if (
            settings.IsFlag(Preset)
            && new Setting[] { Schedule, Floor, Pool, Shrink }
                .Where(settings.IsConfigured)
                .Select(setting => setting.Key)
                .ToArray()
                is [_, ..] kept
        )
        {
            var message =
                $"The configuration's {string.Join(", ", kept)} still apply over --preset {settings.Get(Preset)}. Remove them to get the preset's own.";
            settings.Notices.Add(new Notice("preset-overridden", message).With("keys", kept).With("preset", settings.Get(Preset)));
        }
    }
}
