// The oracle comes from appsettings.json. Edit that file, for example to "Oracle": "linear", and run again.
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OracleFramework.Estimation;
using OracleFramework.Hosting;
using OracleFramework.Oracles;
using OracleFramework.Simulation;

var configuration = new ConfigurationBuilder().SetBasePath(AppContext.BaseDirectory).AddJsonFile("appsettings.json").Build();
using var services = new ServiceCollection()
    .AddOracleFramework(configuration.GetSection("Oracle"))
    .AddSingleton(
        new OracleDefinition("coarse", "An oracle of our own, which the configuration can now name.")
        {
            CreateLearner = _ => OracleRegistry.Baselines.CreateLearner("strata:bins=4"),
        }
    )
    .BuildServiceProvider();

// From here on, nothing knows which oracle it has. The trial is synthetic.
var oracle = services.GetRequiredService<IOracle>();
var scenario = Scenarios.Find("smooth-1d");
var trial = scenario.Generate(n: 1000, propensity: 0.5, seed: 1).Trial;
var effect = EffectEstimator.Estimate(trial, oracle);

Console.WriteLine(
    $"Available   {string.Join(", ", services.GetRequiredService<OracleRegistry>().Definitions.Select(definition => definition.Name))}"
);
Console.WriteLine($"Configured  {oracle.Name}");
Console.WriteLine($"It chose    {oracle.Train(trial.Covariates!, trial.Outcomes).Description}");
Console.WriteLine(
    $"Effect      {effect.Estimate:F3} (truth {scenario.Effect:F3}), standard error {effect.StandardError:F3} ({effect.UnadjustedStandardError:F3} without covariates)"
);

return Math.Abs(effect.Estimate - scenario.Effect) < 4 * effect.StandardError ? 0 : 1;
