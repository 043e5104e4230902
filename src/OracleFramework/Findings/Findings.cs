using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Planning;
using OracleFramework.Rates;
using OracleFramework.Replay;
using OracleFramework.Simulation;

namespace OracleFramework;

/// <summary>What each result comes to, as sentences with the headline first. The terminal and the reports both show these.</summary>
public static class Findings
{
    /// <summary>The effect, its lift, and what adjustment saved.</summary>
    /// <param name="effect">The estimate.</param>
    /// <param name="outcome">The outcome's name.</param>
    /// <param name="interim">At an early look, the interval that replaces the estimate's own.</param>
    public static IReadOnlyList<string> Of(EffectEstimate effect, string? outcome = null, AlwaysValidInterval? interim = null) =>
        Plain(EffectFinding.Of(effect, outcome, interim));

    /// <summary>What an adaptive experiment's allocation saved against 50/50.</summary>
    public static IReadOnlyList<string> OfAllocation(EffectEstimate effect) => Plain(EffectFinding.OfAllocation(effect));

    /// <summary>Whom a frame's design favours for enrolment, and what that does to subgroups. Nothing for null, which means no frame.</summary>
    public static IReadOnlyList<string> OfEnrolment(IReadOnlyList<EnrolmentDriver>? favoured) => Plain(EnrolmentFinding.Of(favoured));

    /// <summary>The design to use, and what adjustment and allocation save.</summary>
    public static IReadOnlyList<string> Of(PlanResult plan) => Plain(new PlanFinding(plan).Sentences());

    /// <summary>What adjustment and allocation would have saved.</summary>
    public static IReadOnlyList<string> Of(ReplayResult replay) => Plain(SavingsFinding.Of(replay));

    /// <summary>How the designs compare with 50/50, the bound and one another, at the largest n.</summary>
    public static IReadOnlyList<string> Of(SimulationResult simulation) => Plain(new SimulationFinding(simulation).Sentences());

    /// <summary>How many subjects the adaptive design saves with each oracle, at the largest n. Nothing unless it and the balanced design were run.</summary>
    public static IReadOnlyList<string> OfSubjects(SimulationResult simulation) => Plain(SubjectsFinding.Of(simulation));

    /// <summary>How many subjects the adaptive design would have saved with each oracle, by adjustment and allocation together.</summary>
    public static IReadOnlyList<string> OfSubjects(ReplayResult replay) => Plain(SubjectsFinding.Of(replay));

    /// <summary>Which oracles lead, how fast they learn, and whether that is as declared.</summary>
    public static IReadOnlyList<string> Of(RateResult rates) => Plain(new RateFinding(rates).Sentences());

    /// <summary>The notices' messages, with those that differ only in the column that they name folded into one.</summary>
    public static IReadOnlyList<string> OfNotices(IEnumerable<Notice> notices) => [.. Wording.Repeats.Fold(notices.Messages(), Wording.Words.List)];

    /// <summary>With the minus sign that every terminal has.</summary>
    internal static string Plain(string sentence) => sentence.Replace(Wording.Numbers.Minus, '-');

    private static string[] Plain(IEnumerable<string> sentences) => [.. sentences.Select(Plain)];
}
