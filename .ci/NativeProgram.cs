// Built by .ci/packages against every packed library. It uses each one's native code: LightGBM, Parquet and SQLite.
using OracleFramework.Data;
using OracleFramework.Estimation;
using OracleFramework.Experiments;
using OracleFramework.Hosting;
using OracleFramework.Reports;
using OracleFramework.Simulation;

var columns = new TrialColumns { Treatment = "arm", Outcome = "outcome", Covariates = ["x1", "x2"], Propensity = "0.5" };
var effect = EffectEstimator.Estimate(TrialReader.Read("trial.parquet", columns).Data, BuiltInOracles.Registry.Create("lightgbm"));
Console.WriteLine(Report.ForEstimate(effect).Finding);

using var experiment = LiveExperiment.Create("library.db", new ExperimentSettings { N = 100 }, BuiltInOracles.Registry);
Console.WriteLine(experiment.Status().NextStep);

return Math.Abs(effect.Estimate - Scenarios.Find("smooth-2d").Effect) < 4 * effect.StandardError ? 0 : 1;
