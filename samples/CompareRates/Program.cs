// Measures how fast oracles' errors fall with m rows, on a synthetic sine wave: the mean's like m^-alpha, the sd's like m^-beta.
using OracleFramework.Hosting;
using OracleFramework.Rates;
using OracleFramework.Simulation;

string[] names = ["linear", "knn", "kernel", "lightgbm"];
var study = new RateStudy(
    Scenarios.Find("smooth-1d"),
    new RateOptions
    {
        Oracles = [.. names.Select(BuiltInOracles.Registry.Create)],
        Sizes = [64, 128, 256, 512],
        Replications = 16,
    }
);
var results = study.Run().Results;

static string Describe(RateEstimate rate) => $"{rate.Estimate,5:F2} ({rate.Lower,5:F2} to {rate.Upper,5:F2}) {rate.Verdict,-12}";
Console.WriteLine($"{"oracle",-10} {"alpha",-35} beta");
foreach (var result in results)
{
    Console.WriteLine($"{result.Oracle,-10} {Describe(result.Alpha)} {Describe(result.Beta)}");
}

// A straight line never gets near a sine wave; the others do.
return results[0].Alpha.Verdict == Verdicts.Violated && results.Skip(1).All(result => result.Alpha.Estimate > 0.3) ? 0 : 1;
