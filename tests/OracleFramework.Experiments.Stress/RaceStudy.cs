using OracleFramework.Designs;
using OracleFramework.Hosting;

namespace OracleFramework.Experiments.Stress;

/// <summary>Two processes offer a batch more units than it has places, one at a time. Every other id is offered by both.</summary>
internal static class RaceStudy
{
    public static string Run(string folder, int places)
    {
        var store = Path.Combine(folder, "race.db");
        var settings = new ExperimentSettings
        {
            N = 2 * places,
            Design = new DesignOptions { BatchSizes = [places, places] },
        };
        using var experiment = LiveExperiment.Create(store, settings, BuiltInOracles.Registry);
        using var first = Child.Start("child-race", store, "a", $"{places}");
        using var second = Child.Start("child-race", store, "b", $"{places}");
        Check.That(first.StandardOutput.ReadLine() == "ready" && second.StandardOutput.ReadLine() == "ready", "two processes can open a store");
        first.StandardInput.WriteLine();
        second.StandardInput.WriteLine();
        var other = Task.Run(second.RemainingLines);
        string[] answers = [.. first.RemainingLines(), .. other.Result];

        var stored = experiment.Export().Assignments;
        Check.That(answers.Length == 2 * places, "every call is answered or refused");
        Check.That(
            stored.Count == places && stored.DistinctBy(unit => unit.Id).Count() == places,
            "the batch is filled exactly, and no id is in it twice"
        );
        Check.That(
            stored.Select(unit => $"{unit}").ToHashSet().SetEquals(answers.Where(answer => answer != "full")),
            "the answers are the stored ones"
        );
        Check.That(Math.Abs((2 * stored.Sum(unit => unit.Arm)) - places) <= 1, "exactly half are treated");
        var owners = stored.Select(unit => unit.Id[0]).Where(owner => owner != 's').ToArray();
        return $"{answers.Length} calls from two processes filled {places} places exactly; the writer changed {owners.Zip(owners.Skip(1)).Count(pair => pair.First != pair.Second)} times. "
            + $"{answers.Count(answer => answer == "full")} calls were refused, and every id had one answer.";
    }

    public static void RunAsChild(string store, string name, int places)
    {
        using var experiment = LiveExperiment.Open(store, BuiltInOracles.Registry);
        Console.WriteLine("ready");
        Console.ReadLine();
        for (var unit = 0; unit < places; unit++)
        {
            try
            {
                Console.WriteLine(experiment.Assign($"{(unit % 2 == 0 ? "shared" : name)}{unit}"));
            }
            catch (InputException error) when (error.Message.Contains("0 place(s) left", StringComparison.Ordinal))
            {
                Console.WriteLine("full");
            }

            // SQLite's lock is not fair, so without a pause one process could take every place.
            Thread.Sleep(1);
        }
    }
}
