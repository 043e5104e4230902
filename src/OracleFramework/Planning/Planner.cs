using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;

namespace OracleFramework.Planning;

/// <summary>Works out from a pilot trial how many units each design needs.</summary>
public static class Planner
{
    // With fewer, an arm's sd is not known even to within a half.
    private const int LeastPilotArm = 10;

    // Half of the rows outside any fold must still make a history.
    private const int LeastHistory = 3 * History.LeastRows;

    /// <summary>Plans an experiment on units like the pilot's. A pilot with covariates needs an oracle.</summary>
    public static PlanResult Plan(TrialData pilot, IOracle? oracle, PlanOptions options, RunContext? context = null)
    {
        options.Validate();
        context ??= new RunContext();
        var notices = new List<Notice>();
        var trial = CheckedPilot(pilot.ToTrial(), oracle, notices);
        CheckFrame(trial, options);
        var goal = new SizeGoal(options);
        var weighted = WeightedPilot.Of(trial, FrameWeights.Of(trial, options.Frame, notices), options.PilotAsHistory);
        var effect = options.IsForBudget ? PlannedRate.EffectWithin(goal, weighted.Trial) : options.Effect;
        var rate = PlannedRate.Of(weighted.Trial, effect, context.Seed, notices);
        var evaluation = new PilotEvaluation(weighted with { Trial = rate?.Pilot ?? weighted.Trial }, oracle, rate, context);
        var plan = new PilotPlan(new SizeSearch(evaluation, goal), trial.HasCovariates, options.SizedDesign, context);

        var (chosen, frameSize) = (plan.Choose(), options.SizedDesign.FrameSize);
        PlanChecks.RequireWithin(frameSize, chosen, options);
        var results = plan.Describe(oracle);
        notices.AddRange(PlanChecks.Of(chosen, results, options));
        var startsFromPilot = options.PilotAsHistory && chosen == plan.Adaptive;
        var result = new PlanResult
        {
            PilotRows = trial.Rows,
            TargetStandardError = options.IsForBudget ? goal.ErrorAt(chosen.Allowance * chosen.Variance.Value) : goal.TargetError,
            Results = results,
            RecommendedDesign = chosen.Name,
            Design = startsFromPilot ? chosen.Design.WithHistory(WeightedPilot.AsHistory(trial), oracle, context) : chosen.Design,
            FrameSize = frameSize,
            Costs = options.Design.Costs,
            Budget = options.Design.Budget,
            HistorySize = options.PilotAsHistory ? trial.Rows : null,
            Gains = plan.Gains(oracle),
            Favoured = plan.Adaptive.Design.HasFrame ? evaluation.Favoured(plan.Adaptive.Design) : null,
            Notices = notices,
            Power = options.Power,
        };
        context.Progress?.Report(1);
        return result;
    }

    /// <summary>Refuses, before any fit, a frame or a budget that no design could use.</summary>
    private static void CheckFrame(Trial pilot, PlanOptions options)
    {
        BudgetChecks.Validate(options.SizedDesign, options.SizedDesign.UnitsInBudget ?? 1, pilot.ArmCount, pilot.HasCovariates);
        if (options.PilotAsHistory && pilot.Rows < LeastHistory)
        {
            throw new InputException($"The pilot has {pilot.Rows} rows with an outcome; to judge it as history, a plan needs {LeastHistory}.")
            {
                Settings = [nameof(options.PilotAsHistory)],
            };
        }
    }

    private static Trial CheckedPilot(Trial pilot, IOracle? oracle, List<Notice> notices)
    {
        var trial = TrialPreparation.Complete(pilot, notices);
        var arms = ArmMoments.Of(trial);
        var counts = string.Join(" and ", Arm.ControlLast(arms.Length).Select(arm => $"{arms[arm].Count} {Arm.Name(arm)}"));
        var fault =
            trial.HasCovariates && oracle is null ? "A pilot with covariates needs an oracle."
            : trial.IsClustered ? "A plan is for experiments that assign single units; it cannot size one that assigns clusters."
            : arms.Any(arm => arm.Count < LeastPilotArm)
                ? $"The pilot has {counts} units with an outcome; a plan needs at least {LeastPilotArm} of each."
            : arms.All(arm => arm.Variance == 0) ? "The pilot's outcome does not vary within either arm, so it says nothing about the noise."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        notices.AddRange(TrustChecks.Of(ArmScores.WithArmMeans(trial), "The plan may not be reliable: in the pilot,"));
        return trial;
    }
}
