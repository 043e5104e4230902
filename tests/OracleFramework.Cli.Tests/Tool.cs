using System.Text;
using System.Text.Json.Nodes;
using OracleFramework.Cli.Output;

namespace OracleFramework.Cli.Tests;

/// <summary>One run of the tool in this process.</summary>
internal sealed record Tool(int ExitCode, string Output, string Error)
{
    /// <summary>Runs the words of <paramref name="line"/>, then <paramref name="more"/>, which may hold spaces.</summary>
    public static Tool Run(string line, params string[] more) => Piped("", line, more);

    public static Tool Piped(string input, string line, params string[] more)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var code = App.Run(
            [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more],
            new Terminal(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error)
        );
        return new Tool(code, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>The standard output of a run that must succeed.</summary>
    public static string Text(string line, params string[] more) => Run(line, more).Succeeded();

    public static JsonObject Json(string line, params string[] more) => JsonNode.Parse(Text(line, [.. more, "--json"]))!.AsObject();

    /// <summary>The one-line message of a run that must exit with 2 and print nothing else.</summary>
    public static string Refusal(string line, params string[] more)
    {
        var run = Run(line, more);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.StartsWith("error: ", run.Error);
        return Assert.Single(run.Error.TrimEnd().Split('\n'));
    }

    public string Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return Output;
    }
}
