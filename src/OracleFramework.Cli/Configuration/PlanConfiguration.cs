using System.Text.Json.Nodes;
using OracleFramework.Data;
using OracleFramework.Designs;
using OracleFramework.Planning;

namespace OracleFramework.Cli.Configuration;

/// <summary>The configuration that makes 'experiment init' start a plan's recommended design.</summary>
internal static class PlanConfiguration
{
    public static Setting<string> Frame { get; } =
        Setting.Text("frame", "FILE", "The candidates, with the pilot's covariates. The pilot is weighted to match them.") with
        {
            Role = SettingRole.Input,
            Displaces = ["frame-size"],
        };

    public static Setting<bool> PilotAsHistory { get; } =
        Setting.Switch("pilot-as-history", "With a frame: plan an experiment that starts from the pilot as its history.");

    /// <summary>Refuses a pilot that 'experiment init' could not read again as the plan read it.</summary>
    public static void CheckHistory(Settings settings)
    {
        var fault =
            settings.Find(ColumnSettings.Data) == "-" ? "standard input. Save the pilot to a file"
            : settings.IsOn(ColumnSettings.BlankIsZero) ? $"{ColumnSettings.BlankIsZero.Label}, since a history's blanks are skipped. Fill in the zeros"
            : null;
        if (settings.IsOn(PilotAsHistory) && fault is not null)
        {
            throw new InputException($"{PilotAsHistory.Label} cannot be combined with {fault}.");
        }
    }

    public static JsonObject Of(PlanResult plan, Settings settings, TrialFile? pilot)
    {
        var (chosen, design) = (new Settings(settings.Command, [], []), plan.Design);
        var hasHistory = plan is { HistorySize: not null, RecommendedDesign: DesignNames.LowSwitching };
        var frame = settings.Find(Frame) is { } path and not "-" ? path : null;
        chosen.Resolve(DesignSettings.N, design.N);
        DesignSettings.Resolve(chosen, design.Options);
        chosen.Resolve(ArmSettings.Names, plan.ArmNames);
        chosen.Resolve(BudgetSettings.Costs, design.Options.Costs);
        chosen.Resolve(BudgetSettings.Budget, design.Options.Budget);
        chosen.Resolve(FrameSizeSettings.FrameSize, design.Options.FrameSize);
        chosen.Resolve(Frame, frame);
        Setting[] reading = [.. frame is not null || hasHistory ? ReaderSettings.All : [ReaderSettings.Categorical]];
        Setting[] learning = [OracleSettings.Oracle, ColumnSettings.Covariates, .. reading];
        Array.ForEach(learning, setting => chosen.Resolve(setting, design.HasCovariates ? settings.Items(setting) : null));
        var json = chosen.ToJson([DesignSettings.N, ArmSettings.Names, .. DesignSettings.All, .. BudgetSettings.All, FrameSizeSettings.FrameSize, Frame, .. learning]);
        if (hasHistory)
        {
            AddHistory(json, settings, pilot!);
        }

        return json;
    }

    private static void AddHistory(JsonObject json, Settings settings, TrialFile pilot)
    {
        json["history"] = settings.Get(ColumnSettings.Data);
        json["historyOutcome"] = settings.Get(ColumnSettings.Outcome);
        json["historyTreatment"] = settings.Get(ColumnSettings.Treatment);
        if (!json.ContainsKey(ArmSettings.Names.Key))
        {
            json["historyTreated"] = pilot.TreatedLabel;
            json["historyControl"] = pilot.ControlLabel;
        }

        if (settings.Find(ColumnSettings.Success) is { } success)
        {
            json["historySuccess"] = success;
        }
    }
}
