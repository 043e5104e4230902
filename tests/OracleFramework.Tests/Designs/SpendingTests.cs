using CsCheck;
using OracleFramework.Designs;

namespace OracleFramework.Tests.Designs;

public class SpendingTests
{
    private const double NoFloor = 1e-9;

    [Fact]
    public void While_nobody_is_sure_to_be_enrolled_a_probability_is_the_sd_over_the_root_of_the_cost()
    {
        double[] costs = [1, 4];
        var sds = new ArmColumns([[1, 2, 3], [2, 1, 6]]);
        var probabilities = new Spending(Costs.Of(costs, 2), NoFloor, PerCandidate: 0.2).Allocate(sds);

        // The budget of 0.6 is spread over Σ σ√c = 6 + 18.
        Assert.All([0, 1], arm => Assert.All([0, 1, 2], row => Assert.Equal(0.6 / 24 * sds[arm, row] / Math.Sqrt(costs[arm]), probabilities[arm, row], 1e-8)));
    }

    [Fact]
    public void A_budget_for_everybody_at_equal_costs_gives_the_papers_design()
    {
        var probabilities = new Spending(Costs.Of(null, 2), NoFloor, PerCandidate: 1).Allocate(new ArmColumns([[1, 20, 0.3], [3, 5, 0.3]]));
        Assert.All([(0, 0.75), (1, 0.2), (2, 0.5)], each => Assert.Equal(each.Item2, probabilities[1, each.Item1], 1e-6));
        Assert.All(probabilities.RowSums(), enrolment => Assert.Equal(1, enrolment, 1e-6));
    }

    [Fact]
    public void No_shift_of_money_between_candidates_or_arms_lowers_the_variance()
    {
        const double Step = 1e-3;
        double[] costs = [1, 3];
        var random = new RandomSource(1, "test");
        var sds = ArmColumns.Of(2, _ => [.. Enumerable.Range(0, 12).Select(_ => Math.Exp(1.5 * random.NextNormal()))]);
        var best = new Spending(Costs.Of(costs, 2), NoFloor, PerCandidate: 1).Allocate(sds);
        Assert.Contains(best.RowSums(), enrolment => enrolment > 1 - 1e-9);
        Assert.Equal(12, Costs.Of(costs, 2).Expected(best), 1e-6);

        (int Arm, int Row)[] cells = [.. Enumerable.Range(0, 24).Select(cell => (cell % 2, cell / 2))];
        double Variance(ArmColumns chances) => cells.Sum(cell => Math.Pow(sds[cell.Arm, cell.Row], 2) / chances[cell.Arm, cell.Row]);
        foreach (var (from, to) in cells.SelectMany(from => cells.Select(to => (from, to))))
        {
            var moved = best.Take(Spans.AllRows(12));
            moved[from.Arm, from.Row] -= Step / costs[from.Arm];
            moved[to.Arm, to.Row] += Step / costs[to.Arm];
            Assert.True(moved.RowSums().Max() > 1 + 1e-9 || Variance(moved) >= Variance(best) - 1e-9);
        }
    }

    [Fact]
    public void Drawn_frequencies_match_the_logged_probabilities_and_every_draw_keeps_the_budget()
    {
        const int Draws = 1500;
        var cases = Gen.Select(Gen.Int[2, 4], Gen.Int[16, 40], Gen.Double[0.3, 1], Gen.Int[0, 1000]);
        cases.Sample(
            (arms, rows, enrolled, seed) =>
            {
                var random = new RandomSource(seed, "test");
                var costs = Costs.Of([.. Enumerable.Range(0, arms).Select(_ => 1 + Math.Round(random.NextDouble(), 2))], arms);
                var budget = (decimal)(enrolled * rows * costs.Mean) + costs.AtEqualShares(arms);
                var sds = ArmColumns.Of(arms, _ => [.. Enumerable.Range(0, rows).Select(_ => Math.Exp(2 * random.NextNormal()))]);
                var own = new Spending(costs, 0.05, (double)budget / rows).Allocate(sds);
                WholeCounts.Rescale(own, costs, budget);

                // Strict turns give each group one copy of these candidates.
                var both = own.Take([.. Enumerable.Range(0, 2 * rows).Select(place => place / 2)]);
                var (counts, drawn) = (ArmColumns.Zeros(arms, 2 * rows), new int[2 * rows]);
                using var lottery = new Lottery(seed);
                for (var draw = 0; draw < Draws; draw++)
                {
                    new DependentRounding(new GroupSplit(StrictTurns: true), 0).Draw(lottery.Tickets(draw, 0, 2 * rows * arms), both, new(2 * rows), drawn);
                    Assert.True(costs.Total(Spans.AllRows(arms).Select(arm => drawn.Count(other => other == arm))) <= 2 * budget);
                    foreach (var (place, arm) in drawn.Index().Where(each => each.Item != Arm.NotEnrolled))
                    {
                        counts[arm, place]++;
                    }
                }

                // Five errors, and two draws for the rarest cells, since some thousands of cells are compared.
                foreach (var (arm, place) in Spans.AllRows(arms).SelectMany(arm => Spans.AllRows(2 * rows).Select(place => (arm, place))))
                {
                    var chance = both[arm, place];
                    Assert.InRange(chance, 1e-6, 1);
                    Assert.Equal(chance * Draws, counts[arm, place], (5 * Math.Sqrt(Draws * chance * (1 - chance))) + 2);
                }
            },
            seed: "0000000000c3",
            iter: 12,
            threads: 1
        );
    }
}
