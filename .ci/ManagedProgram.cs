// Built by .ci/packages against the packed core and smoothers alone.
using OracleFramework.Estimation;
using OracleFramework.Oracles;
using OracleFramework.Oracles.Smoothers;
using OracleFramework.Simulation;

var scenario = Scenarios.Find("smooth-1d");
var oracle = OracleRegistry.Baselines.AddSmoothers().Create("knn");
var effect = EffectEstimator.Estimate(scenario.Generate(n: 2000, propensity: 0.5, seed: 1).Trial, oracle);

Console.WriteLine($"Estimate {effect.Estimate:F3} with standard error {effect.StandardError:F3}; the truth is {scenario.Effect:F3}.");
return Math.Abs(effect.Estimate - scenario.Effect) < 4 * effect.StandardError ? 0 : 1;
