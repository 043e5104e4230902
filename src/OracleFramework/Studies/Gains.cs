using OracleFramework.Designs;

namespace OracleFramework.Studies;

/// <summary>The three gains of a design with a frame, at equal cost. Each is on top of the one before.</summary>
public sealed record Gains
{
    internal Gains(string oracle, Saving adjusting, Saving targeting, Saving armChoice) =>
        (Oracle, Adjusting, Targeting, ArmChoice) = (oracle, adjusting, targeting, armChoice);

    /// <summary>The oracle that they are of: the first that was given.</summary>
    public string Oracle { get; }

    /// <summary>From using the covariates in the estimate of a random sample: balanced against unadjusted.</summary>
    public Saving Adjusting { get; }

    /// <summary>From choosing whom to enrol: targeted against balanced.</summary>
    public Saving Targeting { get; }

    /// <summary>From choosing the arm too: low-switching against targeted.</summary>
    public Saving ArmChoice { get; }

    /// <summary>From each design's saving against another, by their names.</summary>
    internal static Gains Of(string oracle, Func<string, string, Saving> against) =>
        new(
            oracle,
            against(DesignNames.Balanced, DesignNames.Unadjusted),
            against(DesignNames.Targeted, DesignNames.Balanced),
            against(DesignNames.LowSwitching, DesignNames.Targeted)
        );
}
