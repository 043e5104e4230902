using System.Globalization;
using System.Text.RegularExpressions;

namespace OracleFramework.Cli.Tests;

public sealed class StudyTextTests : IDisposable
{
    private const string Simulate = "simulate --scenario skew-normal --n 400 --design low-switching,balanced,adaptive-neyman";
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(99, false)]
    [InlineData(100, true)]
    public void Noisy_figures_are_shown_only_with_enough_replications(int replications, bool isShown)
    {
        var report = _scratch.PathOf("report.html");
        var text = Tool.Text($"{Simulate} --replications {replications} --report", report);
        var page = File.ReadAllText(report);

        Assert.Equal(isShown, Regex.IsMatch(text, @"MSE +bias +coverage\n.*\d% \(\d\.\d%\)\n"));
        Assert.Equal(isShown, text.Contains("\nadaptive-neyman ", StringComparison.Ordinal));
        Assert.Equal(isShown, page.Contains("Coverage of 95% intervals", StringComparison.Ordinal));
        Assert.All([text, page], shown => Assert.Equal(!isShown, shown.Contains("variance of adaptive-neyman are left out", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_run_with_nothing_to_show_says_so_and_keeps_its_json()
    {
        const string Line = "simulate --scenario skew-normal --n 400 --design adaptive-neyman --replications 5";

        Assert.Contains("they need 100 replications, and this run has 5.", Tool.Text($"{Line} --report", _scratch.PathOf("report.html")));
        Assert.True((double)Tool.Json(Line)["results"][0]["mse"] > 0);
    }

    [Fact]
    public void A_simulation_ends_with_the_subjects_saved()
    {
        // With sds as 1 to 10, no design saves more than 1 − 11²/(2 · 101) of the subjects: 160 of 400.
        var ending = Regex.Match(
            Tool.Text($"{Simulate} --replications 50"),
            @"\nOf every 400 subjects needed with 50/50, the adaptive design saves (\d+) \(95% interval \d+ to \d+\)\.\n$"
        );

        Assert.True(ending.Success);
        Assert.InRange(int.Parse(ending.Groups[1].Value, CultureInfo.InvariantCulture), 120, 160);
    }

    [Fact]
    public void Each_oracle_has_its_own_saving_and_a_loss_is_called_one()
    {
        var text = Tool.Text("simulate --scenario equal-noise --n 200 --preset paper --oracle constant,linear --replications 200");

        Assert.Matches(@"needs \d+ more with constant \(95% interval \d+ to \d+\) and needs \d+ more with linear \(\d+ to \d+\)\.\n$", text);
    }

    [Fact]
    public void A_replay_leads_with_its_finding_and_ends_with_the_subjects_saved()
    {
        string[] trial = [Repository.PathOf("samples/data/trial.csv")];
        const string Line = "replay --treatment arm --outcome outcome --covariates x1,x2 --propensity 0.5 --oracle linear --replications 4";
        var (text, json) = (Tool.Text(Line, trial), Tool.Json(Line, trial));
        var saving = json["results"].AsArray().Single(row => (string)row["design"] == "low-switching")["againstUnadjusted"];
        var n = (int)json["n"];

        Assert.StartsWith("Against 50/50 with the same estimator", text);
        Assert.EndsWith($"{Math.Round(n * (double)saving["lower"])} to {Math.Round(n * (double)saving["upper"])}).\n", text);
    }
}
