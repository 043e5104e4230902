using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;
using OracleFramework.Wording;

namespace OracleFramework.Planning;

/// <summary>Works out how many units each design needs, from a pilot trial or from a guess at the noise.</summary>
public static class Planner
{
    // With fewer, an arm's sd is not known even to within a half.
    private const int LeastPilotArm = 10;

    // Half of the rows outside any fold must still make a history.
    private const int LeastHistory = 3 * History.LeastRows;

    /// <summary>Plans without a pilot, by the usual power formulas, from <see cref="PlanOptions.Sd"/> or <see cref="PlanOptions.BaselineRate"/>.</summary>
    public static PlanResult Plan(PlanOptions options)
    {
        AssumedNoise.Validate(options);
        options.Validate();
        return new AssumedPlan(options).Result();
    }

    /// <summary>Plans an experiment on units like the pilot's. A pilot with covariates needs an oracle.</summary>
    public static PlanResult Plan(TrialData pilot, IOracle? oracle, PlanOptions options, RunContext? context = null)
    {
        options = WithArmsOf(pilot, options);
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
        var plan = new PilotPlan(new SizeSearch(evaluation, goal), trial.HasCovariates, options, context);

        var (chosen, frameSize) = (plan.Choose(), options.SizedDesign.FrameSize);
        PlanChecks.RequireWithin(frameSize, chosen, options);
        var results = plan.Describe(oracle);
        notices.AddRange(PlanChecks.Of(chosen, results, options));
        var startsFromPilot = options.PilotAsHistory && chosen == plan.Adaptive;
        var result = new PlanResult(options, goal)
        {
            PilotRows = trial.Rows,
            TargetStandardError = options.IsForBudget ? goal.ErrorAt(chosen.Allowance * chosen.Hardest.Value) : goal.TargetError,
            Results = results,
            RecommendedDesign = chosen.Name,
            Design = startsFromPilot ? chosen.Design.WithHistory(WeightedPilot.AsHistory(trial), oracle, context) : chosen.Design,
            HistorySize = options.PilotAsHistory ? trial.Rows : null,
            Gains = plan.Gains(oracle),
            Favoured = plan.Adaptive.Design.HasFrame ? evaluation.Favoured(plan.Adaptive.Design) : null,
            Notices = notices,
        };
        context.Progress?.Report(1);
        return result;
    }

    private static PlanOptions WithArmsOf(TrialData pilot, PlanOptions options)
    {
        var arms = ArmInputs.Count(pilot);
        var (given, setting) = options switch
        {
            { Sd: not null } => ("noise, so it takes no sd", nameof(options.Sd)),
            { BaselineRate: not null } => ("rate, so it takes no baseline rate", nameof(options.BaselineRate)),
            { ArmNames.Count: > 0 } => ("arms, so it takes no names for them", nameof(options.Arms)),
            _ => default((string?, string)),
        };
        return given is null
            ? options with { ArmNames = arms > Arm.Two ? pilot.ArmNames : [], Design = options.Design.ForArms(arms) }
            : throw new InputException($"A plan with a pilot uses the pilot's own {given}. Give one or the other.") { Settings = [setting] };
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
        var named = Arm.ControlLast(arms.Length).Where(arm => arms.Length == Arm.Two || arms[arm].Count < LeastPilotArm);
        var counts = Words.List(named.Select(arm => $"{arms[arm].Count} {trial.NameOf(arm)}"));
        var fault =
            trial.HasCovariates && oracle is null ? "A pilot with covariates needs an oracle."
            : trial.IsClustered ? "A plan is for experiments that assign single units; it cannot size one that assigns clusters."
            : arms.Any(arm => arm.Count < LeastPilotArm)
                ? $"The pilot has {counts} units with an outcome; a plan needs at least {LeastPilotArm} of each."
            : arms.All(arm => arm.Variance == 0) ? "The pilot's outcome does not vary within any arm, so it says nothing about the noise."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        notices.AddRange(TrustChecks.Of(ArmScores.WithArmMeans(trial), "The plan may not be reliable: in the pilot,"));
        return trial;
    }
}
