using System.Text.Json.Nodes;
using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Files;

namespace OracleFramework.Cli.Output;

/// <summary>The one place where a command's result, settings and warnings leave the program.</summary>
internal static class Emitter
{
    public static int Emit(Outcome outcome, Invocation run)
    {
        if (ReferenceEquals(outcome, Outcome.Silent))
        {
            return ExitCode.Success;
        }

        var settings = outcome.Settings ?? run.Settings;
        var ownWarnings = outcome.Result.GetType().GetProperty("Warnings")?.GetValue(outcome.Result) as IEnumerable<string> ?? [];
        string[] warnings = [.. run.Settings.Warnings.Concat(run.Warnings).Concat(ownWarnings).Distinct()];
        Array.ForEach(warnings, run.Terminal.Warn);
        if (run.Settings.IsOn(CommonSettings.Json))
        {
            run.Terminal.Write(JsonText.Of(ToJson(outcome, settings, warnings)));
        }
        else if (
            !run.Settings.Command.AllSettings.Any(setting =>
                setting.IsOutput && run.Settings.Items(setting) is [string path] && OutputPaths.IsStandardOutput(path)
            )
        )
        {
            var page = new TextPage();
            outcome.Describe(page);
            run.Terminal.Write(page.ToString());
        }

        // After printing, so that a full disk does not lose the result.
        if (ReportSettings.AreGiven(run.Settings))
        {
            ReportFiles.Write(outcome, settings, warnings, run);
        }

        return outcome.ExitCode;
    }

    private static JsonObject ToJson(Outcome outcome, Settings settings, string[] warnings)
    {
        var json = JsonText.ToObject(outcome.Result);
        foreach (var (name, value) in outcome.Extra is null ? [] : JsonText.ToObject(outcome.Extra))
        {
            json[name] = value?.DeepClone();
        }

        json.Remove("warnings");
        json["seed"] = settings.Find(CommonSettings.Seed);
        json["settings"] = settings.ToJson();
        json["warnings"] = new JsonArray([.. warnings.Select(Settings.JsonOf)]);
        return json;
    }
}
