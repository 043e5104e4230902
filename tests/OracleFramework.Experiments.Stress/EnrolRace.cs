using OracleFramework.Designs;
using OracleFramework.Hosting;

namespace OracleFramework.Experiments.Stress;

/// <summary>Two processes enrol each batch of one frame at the same moment.</summary>
internal static class EnrolRace
{
    private const int BatchUnits = 100;
    private const int CandidatesPerUnit = 10;

    public static string Run(string folder, int batches)
    {
        var (store, subjects) = (Path.Combine(folder, "enrol.db"), new Subjects(batches * BatchUnits * CandidatesPerUnit));
        var settings = subjects.OnFrame(new DesignOptions { BatchSizes = [.. Enumerable.Repeat(BatchUnits, batches)] });
        using var experiment = LiveExperiment.Create(store, settings, BuiltInOracles.Registry);
        using var first = Child.Start("child-enrol", store);
        using var second = Child.Start("child-enrol", store);
        System.Diagnostics.Process[] children = [first, second];
        Check.That(children.All(child => child.StandardOutput.ReadLine() == "ready"), "two processes can open a store");
        for (var batch = 1; batch <= batches; batch++)
        {
            Array.ForEach(children, child => child.StandardInput.WriteLine());
            var answers = Array.ConvertAll(children, child => child.StandardOutput.ReadLine()!.Split(' ', 2));
            var stored = experiment.Enrol();
            Check.That(stored.New == 0 && answers.All(answer => answer[1] == Spell(stored)), "both get the stored answer");
            Check.That(answers.Select(answer => answer[0]).Order().SequenceEqual(["0", $"{stored.Assignments.Count}"]), "just one of them enrols");
            subjects.Record(experiment, stored.Assignments);
            experiment.Advance();
        }

        Array.ForEach(children, child => child.StandardInput.Close());
        Array.ForEach(children, child => child.WaitForExit());
        var status = experiment.Status();
        Check.That(status.Complete && status.Spent <= status.Budget, "the budget is spent once");
        return $"Two processes enrolled each of {batches} batches at once, and got one answer for {status.Assigned} units.";
    }

    /// <summary>Enrols once for each line of input.</summary>
    public static void RunAsChild(string store)
    {
        using var experiment = LiveExperiment.Open(store, BuiltInOracles.Registry);
        Console.WriteLine("ready");
        while (Console.ReadLine() is not null)
        {
            var result = experiment.Enrol();
            Console.WriteLine($"{result.New} {Spell(result)}");
        }
    }

    private static string Spell(EnrolResult result) => string.Join(',', result.Assignments);
}
