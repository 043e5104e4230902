using OracleFramework.Estimation;
using OracleFramework.Oracles;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Designs;

/// <summary>One group's e(x): σ̂1/(σ̂1 + σ̂0), shrunk and clipped. Without models it is the same for every unit.</summary>
internal sealed record LearnedAllocation(Shrinkage Shrinkage, FittedOracle[] Models, string Description) : IAllocation, ISavable
{
    public static LearnedAllocation Even(string description) => new(new Shrinkage(Floor: 0.5) { Weight = 0 }, [], description);

    /// <summary>Learns from one group's rows, all with outcomes, and from nothing else.</summary>
    public static LearnedAllocation Learn(TrialData own, IOracle oracle, DesignOptions options, double floor, RunContext context)
    {
        var contexts = new[] { context.Child("treated", 0, 2), context.Child("control", 0, 2) };
        int[][] rows = [ArmRows.Of(own, true, options.Thin, contexts[0]), ArmRows.Of(own, false, options.Thin, contexts[1])];
        if (rows.Min(arm => arm.Length) < 2)
        {
            return Even("50/50, since an arm has fewer than two outcomes");
        }

        OracleTask[] tasks = [.. rows.Select((arm, i) => ArmRows.Task(own, arm, contexts[i], meanOnly: false))];
        var models = new FittedOracle[2];
        context.For(2, arm => models[arm] = oracle.Train(tasks[arm]));
        var fits = $"treated {models[0].Description}; control {models[1].Description}";
        if (options.Shrink != true)
        {
            return new LearnedAllocation(new Shrinkage(floor), models, $"follows the fitted sds ({fits})");
        }

        var evidence = new ArmEvidence[2];
        context.For(2, arm =>
        {
            var (mean, sd) = models[arm].HeldOut(oracle, tasks[arm]);
            var outcomes = tasks[arm].Outcomes.Span;
            double[] squares = new double[mean.Length],
                weights = new double[mean.Length];
            for (var i = 0; i < squares.Length; i++)
            {
                squares[i] = (outcomes[i] - mean[i]) * (outcomes[i] - mean[i]);
                weights[i] = 1 / own.OwnArmProbability(rows[arm][i]);
            }

            evidence[arm] = new ArmEvidence(
                ArmNoise.Of(outcomes, squares, weights),
                squares,
                weights,
                sd,
                models[1 - arm].PredictSd(tasks[arm].Covariates, contexts[arm])
            );
        });
        var shrinkage = ShrinkageRule.WithCovariates(evidence[0], evidence[1], floor);
        var share = (shrinkage with { Weight = 0 }).Probability(1, 1);
        return shrinkage.Weight > 0
            ? new LearnedAllocation(
                shrinkage,
                models,
                FormattableString.Invariant($"goes {100 * shrinkage.Weight:0}% of the way from {share:0.###} to the fitted sds' allocation ({fits})")
            )
            : new LearnedAllocation(
                shrinkage,
                [],
                FormattableString.Invariant($"{share:0.###} for every unit, since the evidence does not support using the covariates")
            );
    }

    public static LearnedAllocation FromState(ModelState state, OracleRegistry registry) =>
        new(
            new Shrinkage(state.Number("floor"))
            {
                Centre = state.Number("centre"),
                Weight = state.Number("weight"),
                TreatedLoan = state.Numbers("loans")[0],
                ControlLoan = state.Numbers("loans")[1],
            },
            Array.ConvertAll(state.Children("models"), model => FittedOracle.FromState(model, registry)),
            state.Texts("description")[0]
        );

    public double[] Probabilities(Covariates units, RunContext? context)
    {
        if (Models.Length == 0)
        {
            return [.. Enumerable.Repeat(Shrinkage.Probability(1, 1), units.Rows)];
        }

        double[] values = Models[0].PredictSd(units, context),
            controlSds = Models[1].PredictSd(units, context);
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = Shrinkage.Probability(values[row], controlSds[row]);
        }

        return values;
    }

    public ModelState ToState() =>
        new ModelState("allocation")
            .Set("floor", Shrinkage.Floor)
            .Set("centre", Shrinkage.Centre)
            .Set("weight", Shrinkage.Weight)
            .Set("loans", Shrinkage.TreatedLoan, Shrinkage.ControlLoan)
            .Set("models", Array.ConvertAll(Models, model => model.ToState()))
            .Set("description", Description);
}
