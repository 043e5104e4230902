using OracleFramework.Estimation;
using OracleFramework.Reports.Charts;
using OracleFramework.Reports.Layout;

namespace OracleFramework.Reports.Pages;

/// <summary>The report of a live experiment: the effect's report, with how the units were allocated.</summary>
internal static class ExperimentPage
{
    public static Page Build(EffectEstimate effect, AlwaysValidInterval? interim, IReadOnlyList<BatchAllocation> batches, ReportOptions options)
    {
        var (page, allocation) = (new EstimatePage(effect, options, interim).Build(), new AllocationParts(batches));
        var hasFrame = effect.Candidates is not null;
        var baseline = hasFrame ? $"a random sample at {allocation.EvenShares}" : allocation.EvenShares;
        return page with
        {
            Title = options.Title(interim is null ? "Experiment" : "Experiment (interim)"),
            Finding = [.. page.Finding, .. Progress(effect, interim, batches), .. Findings.OfAllocation(effect)],
            Figures = [page.Figures[0], allocation.Figure(), .. AgainstBalanced(effect, baseline), .. page.Figures.Skip(1)],
            Tables = [.. page.Tables, .. allocation.Tables()],
            Guide =
            [
                .. page.Guide,
                "An adaptive design starts with the shares that suit equal noise, unless it has a history. Later batches lean toward the arms whose earlier outcomes were noisier.",
            ],
        };
    }

    private static IEnumerable<string> Progress(EffectEstimate effect, AlwaysValidInterval? interim, IReadOnlyList<BatchAllocation> batches)
    {
        if (interim is not null)
        {
            // With a frame, the planned sizes are only a guide, and the number enrolled may pass them.
            var planned = effect.Candidates is null ? $" of {Numbers.Count(batches.Sum(batch => batch.Size))} planned" : "";
            yield return $"The experiment is not complete: {Numbers.Count(effect.N)}{planned} units are in this estimate.";
        }

        if (batches.Any(batch => batch.Cost is not null))
        {
            yield return $"The units that were assigned cost {Numbers.Amount(batches.Sum(batch => batch.Cost ?? 0))} in all.";
        }
    }

    /// <summary>The effect's own errors are those of its first comparison, so several arms have only the finding's sentence.</summary>
    private static IEnumerable<Figure> AgainstBalanced(EffectEstimate effect, string baseline)
    {
        static Row Bar(string label, double error, Pen pen) =>
            new(label, error * error, error * error, error * error, Numbers.Significant(error * error))
            {
                Pen = pen,
                Bars = [(0, error * error, pen)],
            };

        if (effect is { Comparisons.Count: 1, BalancedStandardError: { } balanced and > 0 })
        {
            var chart = new RowChart(
                $"Variance against {baseline}",
                "Variance of the estimate (lower is better)",
                [Bar("this experiment", effect.StandardError, Pen.Blue), Bar($"had it been {baseline}", balanced, Pen.Grey)]
            )
            {
                Span = [0],
            };
            yield return new Figure(
                chart.Title,
                "Both are estimated from these units with the same model, so the difference is due to allocation alone.",
                chart
            );
        }
    }
}
