using System.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OracleFramework.Hosting;

namespace OracleFramework.Oracles.Tests.Hosting;

public class OracleServicesTests
{
    [Theory]
    [InlineData("""{ "Oracle": "strata:bins=3" }""", "strata:bins=3")]
    [InlineData("""{ "Oracle": { "name": "lightgbm", "trees": 20 } }""", "lightgbm:trees=20")]
    [InlineData("""{ "Oracle": { "mean": "defined", "variance": { "name": "plugged" } } }""", "defined/plugged")]
    public void The_oracle_comes_from_the_section_and_may_be_the_users_own(string json, string name)
    {
        using var provider = Provide(json);

        var oracle = provider.GetRequiredService<IOracle>();

        Assert.Equal(name, oracle.Name);
        Assert.Same(oracle, provider.GetRequiredService<IOracle>());
        Assert.Equal(2, oracle.Train(Covariates.None(2), new[] { 1.0, 3 }).PredictMean(Covariates.None(1))[0]);
    }

    [Theory]
    [InlineData("""{ "Oracle": "forest" }""", "plugged, defined.")]
    [InlineData("""{ "Orakel": "linear" }""", "'Oracle' needs a 'name'")]
    public void A_wrong_or_absent_section_is_refused(string json, string message)
    {
        using var provider = Provide(json);

        Assert.Contains(message, Assert.Throws<InputException>(provider.GetRequiredService<IOracle>).Message);
    }

    private static OracleDefinition Define(string name) =>
        new(name, "A test.") { CreateLearner = _ => OracleRegistry.Baselines.CreateLearner("constant") };

    private static ServiceProvider Provide(string json) =>
        new ServiceCollection()
            .AddSingleton<IOraclePlugin, Plugin>()
            .AddOracleFramework(new ConfigurationBuilder().AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes(json))).Build().GetSection("Oracle"))
            .AddSingleton(Define("defined"))
            .BuildServiceProvider();

    private sealed class Plugin : IOraclePlugin
    {
        public OracleRegistry AddOracles(OracleRegistry registry) => registry.Add(Define("plugged"));
    }
}
