using AssignmentService;
using OracleFramework.Experiments;
using OracleFramework.Hosting;

// With no arguments it serves a temporary experiment, sends it synthetic visitors and exits. With "STORE PORT" it keeps serving.
if (args is [var path, var portText] && ushort.TryParse(portText, out var port))
{
    using var experiment = File.Exists(path) ? LiveExperiment.Open(path, BuiltInOracles.Registry) : Create(path);
    await using var service = await Service.StartAsync(experiment, port);
    Console.WriteLine($"Serving {path} at {service.Urls.First()}. Ctrl+C stops it.");
    await service.WaitForShutdownAsync();
    return 0;
}

if (args.Length > 0)
{
    Console.Error.WriteLine("Usage: AssignmentService [STORE PORT]");
    return 2;
}

var folder = Directory.CreateTempSubdirectory("assignment-service-");
try
{
    using var experiment = Create(Path.Combine(folder.FullName, "demo.db"));
    await using var service = await Service.StartAsync(experiment, port: 0);
    await Demonstration.RunAsync(new Uri(service.Urls.First()), experiment.Settings.N);
    var result = experiment.Estimate();
    Console.WriteLine($"Effect {result.Estimate:0.00}, 95% interval {result.Lower:0.00} to {result.Upper:0.00}; the synthetic truth is 1.");
    return result.Interim ? 1 : 0;
}
finally
{
    folder.Delete(recursive: true);
}

static LiveExperiment Create(string path)
{
    var settings = new ExperimentSettings
    {
        N = 400,
        Covariates = ["age", "device"],
        Oracle = "knn",
        AutoAdvance = true,
    };
    return LiveExperiment.Create(path, settings, BuiltInOracles.Registry);
}
