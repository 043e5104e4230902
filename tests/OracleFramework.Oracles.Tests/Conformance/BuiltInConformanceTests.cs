using OracleFramework.Hosting;
using OracleFramework.Oracles.Conformance;

namespace OracleFramework.Oracles.Tests.Conformance;

public class BuiltInConformanceTests
{
    public static TheoryData<string> Names => [.. BuiltInOracles.Registry.Definitions.Select(definition => definition.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    [InlineData("lightgbm/strata")]
    [InlineData("strata/lightgbm")]
    [InlineData("linear/lightgbm")]
    [InlineData("knn/lightgbm")]
    [InlineData("lightgbm/kernel")]
    [InlineData("auto/knn")]
    [InlineData("lightgbm/constant")]
    [InlineData("lightgbm:trees=40:leaves=4:minLeaf=30")]
    public void Every_check_passes(string spec)
    {
        var names = OracleSpec.Parse(spec).Names;
        var checks = OracleConformance.Run(
            BuiltInOracles.Registry.Create(spec),
            new ConformanceOptions
            {
                Registry = BuiltInOracles.Registry,
                Learns =
                    names.Contains("constant") ? LearnableSignal.Constant
                    : names.Contains("linear") ? LearnableSignal.Linear
                    : LearnableSignal.Curved,
            }
        );

        Assert.Contains(checks, check => check.Name == "save-and-load");
        Assert.True(checks.All(check => check.Passed), string.Join('\n', checks.Where(check => !check.Passed)));
    }
}
