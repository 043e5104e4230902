using System.Globalization;
using OracleFramework.Experiments.Stress;

static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

static void InScratchFolder(Action<string> study)
{
    var folder = Directory.CreateTempSubdirectory("oraclefx-stress-");
    try
    {
        study(folder.FullName);
    }
    finally
    {
        folder.Delete(recursive: true);
    }
}

switch (args)
{
    case ["kills", var count]:
        InScratchFolder(folder => Console.WriteLine(new KillStudy(folder).Run(Number(count))));
        break;
    case ["race", var places]:
        InScratchFolder(folder => Console.WriteLine(RaceStudy.Run(folder, Number(places))));
        break;
    case ["enrol-race", var batches]:
        InScratchFolder(folder => Console.WriteLine(EnrolRace.Run(folder, Number(batches))));
        break;
    case ["looks", var experiments, var arms]:
        foreach (var hasCovariates in new[] { false, true })
        {
            InScratchFolder(folder => Console.WriteLine(LookStudy.Run(folder, Number(experiments), hasCovariates, Number(arms))));
        }

        break;
    case ["benchmark", var command]:
        InScratchFolder(folder => Benchmark.Run(folder, Path.GetFullPath(command)));
        break;
    case ["frame-benchmark", var command, var candidates]:
        InScratchFolder(folder => new FrameBenchmark(folder, Path.GetFullPath(command), Number(candidates)).Run());
        break;
    case ["child-enrol", var store]:
        EnrolRace.RunAsChild(store);
        break;
    case ["child-job", var store, var first, var last]:
        Job.RunAsChild(store, Number(first), Number(last));
        break;
    case ["child-race", var store, var name, var places]:
        RaceStudy.RunAsChild(store, name, Number(places));
        break;
    default:
        Console.Error.WriteLine("Usage: kills COUNT | race PLACES | enrol-race BATCHES | looks EXPERIMENTS ARMS | benchmark ORACLEFX | frame-benchmark ORACLEFX CANDIDATES");
        return 2;
}

return 0;
