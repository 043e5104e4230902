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
        var snippets = Regex.Matches(File.ReadAllText(Repository.PathOf("README.md")), "```csharp\n(.+?)```", RegexOptions.Singleline);
        string[] sources = ["tests/OracleFramework.Cli.Tests/ManualTests.cs", "samples/MLNetPipeline/Program.cs"];
        Assert.Equal(sources.Length, snippets.Count);
        Assert.All(snippets.Zip(sources), pair => Assert.Contains(Bare(pair.First.Groups[1].Value), Bare(File.ReadAllText(Repository.PathOf(pair.Second)))));
    }

    [Fact]
    public void Every_link_between_pages_leads_to_a_file_and_its_heading()
    {
        string[] pages = [Repository.PathOf("README.md"), .. Directory.GetFiles(Repository.PathOf("docs"), "*.md")];
        var links =
            from page in pages
            from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https:)(?<file>[^)#]*)#?(?<heading>[^)]*)")
            let file = link.Groups["file"].Value
            select (Target: file == "" ? page : Path.Combine(Path.GetDirectoryName(page), file), Heading: link.Groups["heading"].Value);
        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(File.Exists(link.Target), link.Target));
        Assert.All(links.Where(link => link.Heading != ""), link => Assert.Contains(link.Heading, AnchorsOf(link.Target)));
    }

    private static IEnumerable<string> AnchorsOf(string page) =>
        File.ReadLines(page).Where(line => line.StartsWith('#')).Select(line => Regex.Replace(line.ToLowerInvariant(), @"[^\w -]", "").Trim().Replace(' ', '-'));
}
