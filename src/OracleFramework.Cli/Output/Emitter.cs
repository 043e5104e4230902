using System.Text.Json.Nodes;
using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Files;

namespace OracleFramework.Cli.Output;

/// <summary>The one place where a command's result, settings and notices leave the program.</summary>
internal static class Emitter
{
    public static int Emit(Outcome outcome, Invocation run)
    {
        if (ReferenceEquals(outcome, Outcome.Silent))
        {
            return ExitCode.Success;
        }

        var settings = outcome.Settings ?? run.Settings;
        var notices = NoticesOf(outcome, run, settings);
        try
        {
            Print(outcome, settings, notices, run);
        }
        finally
        {
            // After the answer, where a warning is the last thing on the screen.
            NoticeText.Print(notices, run);
        }

        // After printing, so that a full disk does not lose the result.
        if (ReportSettings.AreGiven(run.Settings))
        {
            ReportFiles.Write(outcome, settings, Array.ConvertAll(notices, notice => notice.Message), run);
        }

        return outcome.ExitCode;
    }

    private static void Print(Outcome outcome, Settings settings, Notice[] notices, Invocation run)
    {
        bool TakesStandardOutput(Setting setting) =>
            setting.IsOutput && run.Settings.Items(setting) is [string path] && OutputPaths.IsStandardOutput(path);

        if (run.Settings.IsOn(CommonSettings.Json))
        {
            run.Terminal.Write(JsonText.Of(ToJson(outcome, settings, notices)));
        }
        else if (!run.Settings.Command.AllSettings.Any(TakesStandardOutput))
        {
            var page = new TextPage { IsVerbose = run.Settings.IsOn(CommonSettings.Verbose) };
            outcome.Describe(page);
            run.Terminal.Write(page.ToString());
        }
    }

    /// <summary>The flags are those of the command that made the result, which after a merge is the study's.</summary>
    private static Notice[] NoticesOf(Outcome outcome, Invocation run, Settings settings)
    {
        // Results share the property's name, not a type.
        var own = outcome.Result.GetType().GetProperty("Notices")?.GetValue(outcome.Result) as IEnumerable<Notice> ?? [];
        Notice[] all = [.. run.Settings.Notices, .. run.Notices, .. own];
        return [.. all.DistinctBy(notice => notice.Message).Select(notice => FlagHints.AddTo(notice, settings.Command))];
    }

    private static JsonObject ToJson(Outcome outcome, Settings settings, Notice[] notices)
    {
        var json = JsonText.ToObject(outcome.Result);
        foreach (var (name, value) in outcome.Extra is null ? [] : JsonText.ToObject(outcome.Extra))
        {
            json[name] = value?.DeepClone();
        }

        json.Remove("warnings");
        json.Remove("notices");
        json["seed"] = settings.Find(CommonSettings.Seed);
        json["settings"] = settings.ToJson();
        json["warnings"] = new JsonArray([.. notices.Select(notice => Settings.JsonOf(notice.Message))]);
        json["notices"] = new JsonArray([.. notices.Select(JsonText.ToObject)]);
        return json;
    }
}
