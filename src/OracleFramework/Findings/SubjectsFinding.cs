using OracleFramework.Designs;
using OracleFramework.Replay;
using OracleFramework.Simulation;
using OracleFramework.Studies;
using OracleFramework.Wording;

namespace OracleFramework;

/// <summary>How many subjects the adaptive design saves with each oracle, in one sentence.</summary>
internal static class SubjectsFinding
{
    /// <summary>At the largest n, against the balanced design with the same oracle. Nothing unless both were run.</summary>
    public static IEnumerable<string> Of(SimulationResult result)
    {
        var largest = result.Results.GroupBy(design => design.N).MaxBy(designs => designs.Key)!;
        if (largest.FirstOrDefault(design => design.Design == DesignNames.Balanced) is not { } balanced)
        {
            return [];
        }

        var shares =
            from design in largest
            where design is { Design: DesignNames.LowSwitching, OverBalanced: not null }
            let share = 1 - design.OverBalanced!.Value
            let margin = Study.MarginInErrors(result.Replications) * design.OverBalancedError!.Value
            select new Saved(design.Oracle, share, share - margin, share + margin);
        return Sentence([.. shares], balanced.Enrolled ?? balanced.N, SpendingFinding.Baseline(result.FrameSize, result.Arms), result.Costs);
    }

    /// <summary>Against the unadjusted design, so adjustment and allocation count together.</summary>
    public static IEnumerable<string> Of(ReplayResult result)
    {
        var shares =
            from design in result.Results
            where design.Design == DesignNames.LowSwitching
            select new Saved(design.Oracle, design.AgainstUnadjusted.Share, design.AgainstUnadjusted.Lower, design.AgainstUnadjusted.Upper);
        var subjects = result.Results.FirstOrDefault(design => design.Design == DesignNames.Unadjusted)?.Enrolled ?? result.N;
        var baseline = SpendingFinding.Baseline(result.FrameSize, result.ArmNames?.Count ?? Arm.Two);
        return Sentence([.. shares], subjects, $"{baseline} without adjustment", result.Costs);
    }

    private static IEnumerable<string> Sentence(Saved[] shares, double subjects, string baseline, IReadOnlyList<double>? costs)
    {
        // At unequal costs the saving is money, which is counted in the baseline's subjects.
        var worth = Words.AreUnequal(costs) ? "the cost of " : "";
        string Count(double share) => Numbers.Count(share * subjects);
        string Clause(Saved saved, int place)
        {
            string Interval(double lower, double upper) => $"({(place == 0 ? "95% interval " : "")}{Count(lower)} to {Count(upper)})";
            var oracle = Words.With(saved.Oracle);
            return saved.Lower > Ranking.Resolution ? $"saves {worth}{Count(saved.Share)}{oracle} {Interval(saved.Lower, saved.Upper)}"
                : saved.Upper < -Ranking.Resolution ? $"needs {worth}{Count(-saved.Share)} more{oracle} {Interval(-saved.Upper, -saved.Lower)}"
                : $"shows no clear saving{oracle} {Interval(saved.Lower, saved.Upper)}";
        }

        return shares.Length == 0
            ? []
            : [$"Of every {Numbers.Count(subjects)} subjects needed with {baseline}, the adaptive design {Words.All([.. shares.Select(Clause)])}."];
    }

    private sealed record Saved(string Oracle, double Share, double Lower, double Upper);
}
