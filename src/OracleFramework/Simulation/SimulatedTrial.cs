using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Studies;

namespace OracleFramework.Simulation;

/// <summary>Runs designs on a scenario's units, and splits each run's excess variance into allocation and model from the truth.</summary>
internal sealed class SimulatedTrial(Scenario scenario, int n, long seed, double level, RunContext context) : IDisposable
{
    private readonly Lottery _lottery = new(seed);
    private readonly TrialLog _log = new(n);
    private Cohort? _cohort;
    private long _replication;

    private Cohort Cohort => _cohort!;

    /// <summary>Draws the units that all designs of a replication share.</summary>
    public void Begin(long replication)
    {
        _replication = replication;
        _cohort = scenario.Dimension == 0 && _cohort is not null ? _cohort : new Cohort(scenario, n, new RandomSource(seed, "units", replication));
        _log.Units = _cohort.Covariates;
    }

    public (Inference Effect, double Allocation, double Model) Run(Contender contender)
    {
        var noise = new RandomSource(seed, "outcomes", _replication);
        if (contender.Name == DesignNames.GeneralizedNeyman)
        {
            return RunBound(noise);
        }

        var trial = contender.Run(_log, context, policy =>
        {
            _log.Assign(policy, _lottery.Tickets(_replication, policy.Start, policy.Size), context);
            Cohort.Reveal(policy.Start, _log.Treated.AsSpan(policy.Start, policy.Size), noise, _log.Outcomes.AsSpan(policy.Start, policy.Size));
            return true;
        })!;
        if (contender.Oracle is null)
        {
            return Difference(contender.PoolsBatches ? [n] : contender.Design.Options.BatchSizes!);
        }

        var effect = contender.Score(trial, context).Effect(level);
        var modelError = effect.Estimate - Moments.Of(TrueScores().Values()).Mean;
        return (effect, Allocation(), modelError * modelError);
    }

    public void Dispose() => _lottery.Dispose();

    private (Inference, double, double) RunBound(RandomSource noise)
    {
        var tickets = _lottery.Tickets(_replication, 0, n);
        for (var row = 0; row < n; row++)
        {
            _log.Propensities[row] = Contender.NeymanShare(Cohort.Sds(true)[row], Cohort.Sds(false)[row]);
            _log.Treated[row] = BatchPolicy.Wins(tickets[row], _log.Propensities[row]);
        }

        Cohort.Reveal(0, _log.Treated, noise, _log.Outcomes);
        return (TrueScores().Effect(level), 0, 0);
    }

    /// <summary>A difference in means has the variance of scores whose μ̂ is the arm's marginal mean, so both terms have closed forms.</summary>
    private (Inference, double, double) Difference(IReadOnlyList<int> sizes)
    {
        var population = scenario.Population;
        var batches = new ArmMoments[sizes.Count];
        double variance = 0,
            allocation = 0;
        for (int k = 0, start = 0; k < sizes.Count; start += sizes[k++])
        {
            batches[k] = ArmMoments.Of(_log.Treated.AsSpan(start, sizes[k]), _log.Outcomes.AsSpan(start, sizes[k]));
            double share = (double)batches[k].Treated.Count / sizes[k],
                weight = (double)sizes[k] / n / n;
            variance += weight * ((population.Treated.Variance / share) + (population.Control.Variance / (1 - share)));
            allocation += weight * ((population.TreatedNoise / share) + (population.ControlNoise / (1 - share)) - population.LeastNoise);
        }

        return (BatchDifference.Of(batches, level), allocation, scenario.Dimension == 0 ? 0 : variance - allocation - scenario.Bound(n));
    }

    private Scores TrueScores() => new(_log.Before(n), Cohort.Means(true), Cohort.Means(false));

    /// <summary>(1/n²) Σ σ1²/e + σ0²/(1 − e) − (σ1 + σ0)², written as a square so that it is never negative.</summary>
    private double Allocation()
    {
        var sum = 0.0;
        for (var row = 0; row < n; row++)
        {
            var e = _log.Propensities[row];
            var gap = (Cohort.Sds(true)[row] * (1 - e)) - (Cohort.Sds(false)[row] * e);
            sum += gap * gap / (e * (1 - e));
        }

        return sum / n / n;
    }
}
