using OracleFramework.Cli.Output;

namespace OracleFramework.Cli.Tests;

public sealed class TerminalTextTests : IDisposable
{
    private const string Estimate = "estimate - --treatment arm --outcome y --covariates a,b,mother's,wild --oracle linear";

    // Three covariates have gaps, and one has a code for missing.
    private static readonly string Trial =
        "arm,y,a,b,mother's,wild\n"
        + string.Concat(
            Enumerable.Range(0, 200).Select(row => $"{row % 2},{row * 37 % 101},{Gappy(row, 7)},{Gappy(row, 11)},{Gappy(row, 13)},{Wild(row)}\n")
        );

    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Routine_notes_fold_into_a_line_before_the_warnings()
    {
        var run = Tool.Piped(Trial, Estimate);
        var lines = run.Error.TrimEnd().Split(Environment.NewLine);

        Assert.StartsWith("There is no clear effect", run.Succeeded());
        Assert.Matches("^note: Covariate 'a' has missing values.* The same goes for 'b' and 'mother's'.$", lines[0]);
        Assert.All(lines[1..], line => Assert.StartsWith("warning: ", line));
        Assert.Contains(lines, line => line.StartsWith("warning: Covariate 'wild' has values vastly beyond", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--json")]
    [InlineData("--verbose")]
    public void Every_notice_and_the_models_are_there_for_the_asking(string flag)
    {
        var run = Tool.Piped(Trial, Estimate, flag);

        Assert.Equal(3, run.Error.Split("has missing values").Length - 1);
        Assert.Contains("mean: linear", run.Succeeded());
        Assert.DoesNotContain("mean: linear", Tool.Piped(Trial, Estimate).Succeeded());
    }

    [Fact]
    public void A_report_folds_them_too() =>
        Assert.Equal(1, Tool.Piped(Trial, $"{Estimate} --report -").Succeeded().Split("has missing values").Length - 1);

    [Fact]
    public void Notices_that_differ_in_more_than_the_column_stay_apart()
    {
        Notice[] notices = [new("any", "Column 'a' has 3 gaps."), new("any", "Column 'b' has 4 gaps."), new("any", "Column 'c' has 3 gaps.")];

        Assert.Equal(["Column 'a' has 3 gaps. The same goes for 'c'.", "Column 'b' has 4 gaps."], Findings.OfNotices(notices));
    }

    [Fact]
    public void A_policy_is_shown_without_its_fit_unless_asked()
    {
        var (store, units) = (_scratch.PathOf("live.db"), _scratch.PathOf("units.csv"));
        File.WriteAllLines(units, ["id,x,outcome", .. Enumerable.Range(0, 100).Select(row => $"{row},{row % 17},{row * 37 % 101}")]);
        Tool.Text("experiment init --batch-sizes 100,100 --covariates x --oracle knn --shrink false --seed 1", store);
        Tool.Text("experiment assign", store, units);
        Tool.Text("experiment record --outcome outcome", store, units);

        Assert.Contains("Group 1: follows the fitted sds.\n", Tool.Text("experiment advance", store));
        Assert.Contains("Group 1: follows the fitted sds.\n", Tool.Text("experiment status", store));
        Assert.Contains("Group 1: follows the fitted sds (treated mean: knn", Tool.Text("experiment status --verbose", store));
    }

    [Fact]
    public void Only_the_fits_brackets_leave_a_policy() =>
        Assert.Equal(
            ["to the fitted sd; the arm (before costs): to the fitted sds' allocation."],
            PolicyText.Of(["to the fitted sd (a (b) + (c)); the arm (before costs): to the fitted sds' allocation (d (e))."], new TextPage())
        );

    private static string Gappy(int row, int period) => row % period == 3 ? "" : $"{row * period % 23}";

    private static string Wild(int row) => row % 50 < 2 ? "1e30" : $"{row * 5 % 19}";
}
