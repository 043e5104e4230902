using OracleFramework.Replay;
using OracleFramework.Simulation;
using OracleFramework.Studies;

namespace OracleFramework.Tests.Studies;

public class ShardTests
{
    [Theory]
    [InlineData("skew-normal", 2345, 7)]
    [InlineData("smooth-1d", 10, 3)]
    [InlineData("smooth-1d", 3, 5)]
    public void Shards_in_any_order_and_at_any_thread_count_give_the_unsharded_figures(string scenario, int replications, int count)
    {
        var study = Simulation(scenario, replications);
        var shards = Enumerable
            .Range(1, count)
            .Reverse()
            .Select(index => RoundTrip(study.RunShard(index, count, new RunContext { Threads = index })));
        Assert.Equal(Given.Json(study.Run(new RunContext { Threads = 1 })), Given.Json(SimulationStudy.Merge(shards)));
    }

    [Fact]
    public void Replay_shards_merge_only_with_those_of_the_same_data()
    {
        static ReplayStudy Study(long data) =>
            new(Given.Trial("smooth-1d", 500, data), new ReplayOptions { Oracles = [Given.Oracle("linear")], Replications = 5 });
        Assert.Equal(Given.Json(Study(1).Run()), Given.Json(ReplayStudy.Merge([RoundTrip(Study(1).RunShard(2, 2)), Study(1).RunShard(1, 2)])));
        Assert.Contains("another study", Given.Refusal(() => ReplayStudy.Merge([Study(1).RunShard(1, 2), Study(2).RunShard(2, 2)])));
    }

    [Fact]
    public void Missing_repeated_foreign_and_truncated_shards_are_refused_by_name()
    {
        StudyShard Shard(int index, string name, long seed = 1) => Simulation("skew-normal", 9, seed).RunShard(index, 3) with { Name = name };
        Assert.Contains("2/3", Given.Refusal(() => SimulationStudy.Merge([Shard(1, "a"), Shard(3, "c")])));
        Assert.Contains("a and again", Given.Refusal(() => SimulationStudy.Merge([Shard(1, "a"), Shard(1, "again"), Shard(2, "b"), Shard(3, "c")])));
        Assert.StartsWith(
            "odd is from another study",
            Given.Refusal(() => SimulationStudy.Merge([Shard(1, "odd", seed: 2), Shard(2, "b"), Shard(3, "c")]))
        );
        var bytes = Bytes(Shard(1, "a"));
        Assert.All([0, 5, 20, bytes.Length - 1], length =>
            Assert.StartsWith("cut is not a usable shard", Given.Refusal(() => StudyShard.Read(new MemoryStream(bytes[..length]), "cut")))
        );
    }

    [Fact]
    public void A_study_reports_progress_and_can_be_cancelled()
    {
        using var source = new CancellationTokenSource();
        var progress = new Watcher(_ => source.Cancel());
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Simulation("skew-normal", 100)
                .Run(
                    new RunContext
                    {
                        Threads = 1,
                        Cancellation = source.Token,
                        Progress = progress,
                    }
                )
        );
    }

    private static SimulationStudy Simulation(string scenario, int replications, long seed = 1) =>
        new(
            Scenarios.Find(scenario),
            new SimulationOptions
            {
                Oracles = [Given.Oracle("knn")],
                N = [200, 300],
                Replications = replications,
                Seed = seed,
            }
        );

    private static byte[] Bytes(StudyShard shard)
    {
        using var stream = new MemoryStream();
        shard.Write(stream);
        return stream.ToArray();
    }

    private static StudyShard RoundTrip(StudyShard shard) => StudyShard.Read(new MemoryStream(Bytes(shard)), "copy");

    private sealed class Watcher(Action<double> watch) : IProgress<double>
    {
        public void Report(double value) => watch(value);
    }
}
