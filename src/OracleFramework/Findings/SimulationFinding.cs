using OracleFramework.Designs;
using OracleFramework.Simulation;
using OracleFramework.Studies;
using OracleFramework.Wording;

namespace OracleFramework;

/// <summary>A simulation's largest n in words.</summary>
internal sealed class SimulationFinding(SimulationResult result)
{
    private readonly double _marginInErrors = Study.MarginInErrors(result.Replications);
    private readonly SimulatedDesign[] _largest = [.. result.Measured.Where(design => design.N == result.Results.Max(other => other.N))];

    private string Size => $"n = {Numbers.Count(_largest[0].N)}";

    /// <summary>A frame's designs share one budget. Without a frame they share n, and differ in cost.</summary>
    private bool CostsDiffer => result.FrameSize is null && Words.AreUnequal(result.Costs);

    public IEnumerable<string> Sentences() =>
        [
            .. _largest.Length > 0 ? Comparisons() : [],
            .. SpendingFinding.OfArms(result.Arms),
            .. SpendingFinding.OfCosts(result.Costs),
            .. SpendingFinding.OfHistory(result.HistorySize),
            .. Omissions(),
        ];

    private IEnumerable<string> Omissions()
    {
        if (!result.HasEnoughReplications)
        {
            var unmeasured = result.Results.Except(result.Measured).Select(design => $"the variance of {design.Design}").Distinct();
            var needed = $"they need {SimulationResult.LeastReplicationsToJudge} replications, and this run has {result.Replications}";
            yield return $"{Words.All(["Mean squared error", "bias", "coverage", .. unmeasured])} are left out: {needed}.";
        }
    }

    private IEnumerable<string> Comparisons()
    {
        var runnable = Array.FindAll(_largest, design => design.Design is not (DesignNames.Neyman or DesignNames.GeneralizedNeyman));
        var leaders = Leaders(runnable.Length > 0 ? runnable : _largest);
        var subject = Leaders(_largest.Where(design => design.Design == DesignNames.LowSwitching)).FirstOrDefault() ?? leaders[0];
        if (subject is { Design: DesignNames.LowSwitching, OverBalanced: { } ratio, OverBalancedError: { } error })
        {
            var (saved, margin) = (1 - ratio, (_marginInErrors * error) + Ranking.Resolution);
            var where = _largest.Length < result.Measured.Count ? $" at {Size}" : "";
            var change = SavingsFinding.Saved(saved, saved - margin, saved + margin);
            yield return $"Against {SpendingFinding.Baseline(result.FrameSize, result.Arms)}{where}, the adaptive design{Words.With(subject.Oracle)} {change}.";

            // That paired comparison is sharper than the ranking's, which must not then call the two a tie.
            if (Math.Abs(saved) > margin)
            {
                var loser = saved > 0 ? DesignNames.Balanced : DesignNames.LowSwitching;
                leaders = Array.FindAll(leaders, design => design.Design != loser || design.Oracle != subject.Oracle);
            }
        }

        yield return AgainstBound(subject);
        foreach (var gain in result.Gains is { } gains ? SpendingFinding.Of(gains, result.Arms) : [])
        {
            yield return gain;
        }

        // With one oracle, the gains have already ranked a frame's designs.
        var isRanked = result.Gains is not null && runnable.Count(design => design.Design == DesignNames.LowSwitching) == 1;
        if (!isRanked && (runnable.Length > 2 || (runnable.Length == 2 && subject.OverBalanced is null)))
        {
            yield return leaders is [var best]
                ? $"Of the designs that a real experiment can run, {Name(best)} has the lowest variance{(CostsDiffer ? " for its cost" : "")}."
                : $"Of the designs that a real experiment can run, there is no clear winner: {Words.List(leaders.Select(Name))} are too close to call.";
        }
    }

    private static string Name(SimulatedDesign design) => design.Design + Words.With(design.Oracle);

    private SimulatedDesign[] Leaders(IEnumerable<SimulatedDesign> designs)
    {
        double Cost(SimulatedDesign design) => CostsDiffer ? design.Cost!.Value : 1;
        return Ranking.Leaders(designs, design => (design.VarianceRatio * Cost(design), design.VarianceRatioError * Cost(design)), result.Replications);
    }

    private string AgainstBound(SimulatedDesign design)
    {
        static string Times(double ratio) => Numbers.Fixed(ratio, 3);
        var (ratio, margin) = (design.VarianceRatio, _marginInErrors * design.VarianceRatioError);
        var interval = margin > Ranking.Resolution ? $" (95% interval {Times(ratio - margin)} to {Times(ratio + margin)})" : "";
        var limit =
            result.FrameSize is { } candidates ? $" for its budget and {Numbers.Count(candidates, "candidate")}"
            : CostsDiffer ? " of so many units, whatever they cost"
            : "";
        return $"At {Size}, {Name(design)} has {Times(ratio)} times the least possible variance{limit}{interval}.";
    }
}
