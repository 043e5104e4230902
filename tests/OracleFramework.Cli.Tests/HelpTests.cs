using OracleFramework.Cli.Commands;
using OracleFramework.Cli.Output;

namespace OracleFramework.Cli.Tests;

public class HelpTests
{
    public static TheoryData<string> Commands => [.. App.Commands.Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Help_shows_every_flag_and_an_example_that_uses_only_real_ones(string name)
    {
        var command = App.Commands.Single(each => each.Name == name);
        var help = Tool.Text($"{name} --help");

        Assert.Contains($"Examples:\n  oraclefx {name}", help);
        Assert.All(command.AllSettings.Where(setting => !setting.IsHidden), setting => Assert.Contains(setting.Label, help));
        Assert.All(command.Examples.SelectMany(example => example.Split(' ')).Where(word => word.StartsWith("--", StringComparison.Ordinal)), flag =>
            Assert.Contains(flag, command.AllSettings.Select(setting => setting.Label))
        );
    }

    [Theory]
    [InlineData("estimate", "--outcome", "Columns")]
    [InlineData("estimate", "--block", "How the trial was randomized")]
    [InlineData("estimate", "--preset", "Batches and allocation")]
    [InlineData("estimate", "--scores", "Files to write")]
    [InlineData("estimate", "--sheet", "Reading files")]
    [InlineData("simulate", "--beta", "Batches and allocation")]
    [InlineData("simulate", "--out", "Workers, shards and Slurm")]
    [InlineData("rates", "--beta", "Options")]
    [InlineData("generate", "--out", "Options")]
    [InlineData("experiment init", "--history-outcome", "Frame, costs and history")]
    [InlineData("experiment init", "--seed", "Every command")]
    public void An_option_stands_under_its_heading(string name, string flag, string heading)
    {
        var sections = Tool.Text($"{name} --help").Split("\n\n");

        Assert.StartsWith($"{heading}:\n", Assert.Single(sections, section => section.Contains($"\n  {flag} ", StringComparison.Ordinal)));
    }

    [Fact]
    public void Help_fits_a_narrow_screen_and_loses_no_word()
    {
        static string[] Words(string text) => text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
        var command = new EstimateCommand();
        var narrow = HelpText.Of(command, width: 80);

        Assert.All(narrow[..narrow.IndexOf("Examples:", StringComparison.Ordinal)].Split('\n'), line => Assert.InRange(line.Length, 0, 80));
        Assert.Equal(Words(HelpText.Of(command, width: null)), Words(narrow));
    }

    [Fact]
    public void No_command_shows_the_commands_as_a_usage_error()
    {
        var run = Tool.Run("");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("simulate", run.Output);
    }

    [Fact]
    public void The_version_is_the_package_version() => Assert.StartsWith(typeof(App).Assembly.GetName().Version.ToString(3), Tool.Text("--version"));
}
