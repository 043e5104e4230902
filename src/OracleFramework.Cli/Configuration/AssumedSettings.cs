using OracleFramework.Planning;

namespace OracleFramework.Cli.Configuration;

/// <summary>What stands in for a plan's pilot.</summary>
internal static class AssumedSettings
{
    private static readonly Setting<double> Sd = Setting.Number("sd", "In place of a pilot: the outcome's standard deviation.") with
    {
        Displaces = ["baseline-rate"],
    };
    private static readonly Setting<double> BaselineRate = Setting.Number(
        "baseline-rate",
        "In place of a pilot: the control's rate of a yes-or-no outcome, such as 0.05."
    ) with
    {
        Displaces = ["sd"],
    };

    public static IReadOnlyList<Setting> All { get; } = [Sd, BaselineRate, ArmSettings.Names];

    public static PlanOptions AddTo(PlanOptions options, Settings settings) =>
        options with
        {
            Sd = settings.Find(Sd),
            BaselineRate = settings.Find(BaselineRate),
            ArmNames = ArmSettings.Find(settings) ?? [],
        };

    /// <summary>Whether there is a pilot. Refuses a call with none and no stand-in, and any of these settings that come without one.</summary>
    public static bool HasPilot(Settings settings, IEnumerable<Setting> needPilot)
    {
        if (settings.IsGiven(ColumnSettings.Data))
        {
            return true;
        }

        if (!settings.IsGiven(Sd) && !settings.IsGiven(BaselineRate))
        {
            var wanted = $"PILOT, the file of an earlier trial, or in its place {Sd.Label} or {BaselineRate.Label}";
            throw new InputException($"plan needs {wanted}. See '{App.Name} plan --help'.");
        }

        return needPilot.FirstOrDefault(settings.IsGiven) is { } stray
            ? throw new InputException($"{stray.Label} needs a pilot. Name one in place of {(settings.IsGiven(Sd) ? Sd : BaselineRate).Label}, or leave {stray.Label} out.")
            : false;
    }
}
