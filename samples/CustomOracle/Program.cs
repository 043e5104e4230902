// This assembly is a plug-in, for `oraclefx --plugin CustomOracle.dll`. Run by itself, it checks its own oracle.
using CustomOracle;
using OracleFramework.Hosting;
using OracleFramework.Oracles.Conformance;

var registry = new StepsPlugin().AddOracles(BuiltInOracles.Registry);
var checks = OracleConformance.Run(registry.Create("steps"), new ConformanceOptions { Registry = registry });
foreach (var check in checks)
{
    Console.WriteLine(check);
}

return checks.All(check => check.Passed) ? 0 : 1;
