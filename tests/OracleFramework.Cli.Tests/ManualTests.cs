using System.Text.RegularExpressions;
using OracleFramework.Data;
using OracleFramework.Estimation;
using OracleFramework.Hosting;

namespace OracleFramework.Cli.Tests;

public class ManualTests
{
    [Fact]
    public void The_readmes_code_runs_and_finds_the_samples_effect()
    {
        var path = Repository.PathOf("samples/data/trial.csv");
        var columns = new TrialColumns
        {
            Treatment = "arm",
            Outcome = "outcome",
            Covariates = ["x1", "x2"],
            Propensity = "0.5",
        };
        var trial = TrialReader.Read(path, columns);
        var effect = EffectEstimator.Estimate(trial.Data, BuiltInOracles.Registry.Create("auto"));
        Console.WriteLine($"{effect.Estimate:F2}, from {effect.Lower:F2} to {effect.Upper:F2}");
        Assert.Equal(1.5, effect.Estimate, 4 * effect.StandardError);

        static string Bare(string code) => Regex.Replace(code, @"[\s,]", "");
        var snippet = Regex.Match(File.ReadAllText(Repository.PathOf("README.md")), "```csharp\n(.+?)```", RegexOptions.Singleline);
        Assert.True(snippet.Success);
        Assert.Contains(Bare(snippet.Groups[1].Value), Bare(File.ReadAllText(Repository.PathOf("tests/OracleFramework.Cli.Tests/ManualTests.cs"))));
    }

    [Fact]
    public void Every_link_between_pages_leads_to_a_file()
    {
        string[] pages = [Repository.PathOf("README.md"), .. Directory.GetFiles(Repository.PathOf("docs"), "*.md")];
        var targets = pages.SelectMany(page =>
            Regex
                .Matches(File.ReadAllText(page), @"\]\((?!https:)([^)#]+)")
                .Select(link => Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value))
        );
        Assert.NotEmpty(targets);
        Assert.All(targets, target => Assert.True(File.Exists(target), target));
    }
}
