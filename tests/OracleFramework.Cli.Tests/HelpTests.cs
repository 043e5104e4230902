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
