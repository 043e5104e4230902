// Runs one adaptive experiment on synthetic units, and estimates its effect.
using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;
using OracleFramework.Oracles.Ensemble;
using OracleFramework.Simulation;

var scenario = Scenarios.Find("smooth-1d");
var units = scenario.Generate(n: 2000, propensity: 0.5, seed: 1);

// This needs only the package OracleFramework.Oracles.Ensemble, which brings neither ML.NET nor any native code.
var oracle = OracleRegistry.Baselines.AddAuto().Create("auto");

// After each batch the oracle learns both arms' noise, and the next batch sends more units to the noisier arm.
var design = new Design(n: 2000, hasCovariates: true);
var trial = design.Run(units.Trial.Covariates!, units.ControlOutcomes, units.TreatedOutcomes, oracle, seed: 2);
var adaptive = EffectEstimator.Estimate(trial, oracle, design.Estimation);

// The same units, assigned 50/50.
var balanced = EffectEstimator.Estimate(units.Trial, oracle);
var least = Math.Sqrt(scenario.Bound(design.N));

Console.WriteLine($"Batches      {string.Join(", ", design.BatchSizes)}");
Console.WriteLine($"True effect  {scenario.Effect:F3}; no design has a standard error below {least:F4}");
Console.WriteLine(
    $"Adaptive     {adaptive.Estimate:F3}, 95% interval {adaptive.Lower:F3} to {adaptive.Upper:F3}, standard error {adaptive.StandardError:F4}"
);
Console.WriteLine(
    $"50/50        {balanced.Estimate:F3}, 95% interval {balanced.Lower:F3} to {balanced.Upper:F3}, standard error {balanced.StandardError:F4}"
);

return Math.Abs(adaptive.Estimate - scenario.Effect) < 4 * adaptive.StandardError && adaptive.StandardError < 1.3 * least ? 0 : 1;
