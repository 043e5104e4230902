using System.Globalization;
using System.Text.RegularExpressions;
using OracleFramework.Reports.Charts;
using OracleFramework.Reports.Layout;

namespace OracleFramework.Reports.Tests;

public class ReadmePictureTests
{
    private const string SavingWithInterval = @"(?<saved>\S+)% \((?<lower>\S+) to (?<upper>\S+)\)";

    /// <summary>Run it with ORACLEFX_UPDATE_PINS=1 to redraw the picture.</summary>
    [Fact]
    public void The_picture_shows_the_table_of_savings_on_real_trials()
    {
        var chart = new RowChart("Savings", "Variance saved against a random sample, %", [.. Rows()]) { Reference = (0, "no gain") };
        const string Caption = "Replays with default settings, each enrolling about a fifth of a trial's subjects. Whiskers are 95% intervals.";
        var picture = SvgPage.Render(new Page("Seven public trials", [Caption], [new Figure("What choosing whom to enrol saves", Caption, chart)], [], []));
        var path = Repository.PathOf("docs/real-trials.svg");
        if (Environment.GetEnvironmentVariable("ORACLEFX_UPDATE_PINS") == "1")
        {
            File.WriteAllText(path, picture);
        }

        Assert.Equal(7, chart.Rows.Count(row => row.Pen == Pen.Blue));
        Assert.Equal(picture, File.ReadAllText(path), ignoreLineEndingDifferences: true);
    }

    private static IEnumerable<Row> Rows()
    {
        var page = File.ReadAllText(Repository.PathOf("docs/results.md"));
        var trial = "";
        foreach (Match line in Regex.Matches(page, $@"^\|(?<trial>[^|]*)\| [\d,]+ of [\d,]+ \|[^|]*\| {SavingWithInterval}", RegexOptions.Multiline))
        {
            double Number(string name) => double.Parse(line.Groups[name].Value.Replace('−', '-'), CultureInfo.InvariantCulture);

            // A row without a name repeats the trial above it, with history.
            var hasHistory = string.IsNullOrWhiteSpace(line.Groups["trial"].Value);
            trial = hasHistory ? trial : line.Groups["trial"].Value.Trim();
            var label = hasHistory ? $"{trial.Split(',')[0]}, with earlier data" : trial;
            yield return new Row(label, Number("saved"), Number("lower"), Number("upper"), $"{line.Groups["saved"]}%") { Pen = hasHistory ? Pen.Orange : Pen.Blue };
        }
    }
}
