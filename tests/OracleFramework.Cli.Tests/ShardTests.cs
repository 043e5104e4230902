using System.Text.Json.Nodes;

namespace OracleFramework.Cli.Tests;

public sealed class ShardTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Samples.StudyKinds), MemberType = typeof(Samples))]
    public void Shards_in_any_order_print_what_the_whole_study_prints(string kind)
    {
        var (line, data) = Samples.Study(kind);
        var whole = Samples.Timeless(Tool.Text($"{line} --json", data));
        string[] shards = [.. Enumerable.Range(1, 3).Select(index => Shard(kind, $"{index}/3", $"--threads {index}"))];

        Assert.Equal(whole, Samples.Timeless(Tool.Text("merge --json", shards[2], shards[0], shards[1])));
        Assert.Equal(whole, Samples.Timeless(Tool.Text("merge --json", _scratch.Root)));
        Assert.Equal(Tool.Text(line, data).Split("Seconds")[0], Tool.Text("merge", shards[1], shards[2], shards[0]).Split("Seconds")[0]);
    }

    [Fact]
    public void Missing_repeated_truncated_and_foreign_shards_are_refused_by_name()
    {
        var (first, second) = (Shard("simulate", "1/2"), Shard("simulate", "2/2"));
        var (otherFloor, otherKind) = (Shard("simulate", "2/2", "--floor 0.2"), Shard("rates", "2/2"));
        var truncated = _scratch.PathOf("truncated");
        File.WriteAllBytes(truncated, File.ReadAllBytes(second)[..^20]);

        Assert.Contains("Missing shard(s): 2/2", Tool.Refusal("merge", first));
        Assert.Contains($"repeated: {first}", Tool.Refusal("merge", first, second, first));
        Assert.Contains($"{truncated} is not a usable shard", Tool.Refusal("merge", first, truncated));
        Assert.Contains($"{Samples.Trial} is not a usable shard", Tool.Refusal("merge", first, Samples.Trial));
        Assert.Contains($"{otherFloor} is from another study", Tool.Refusal("merge", first, otherFloor));
        Assert.Contains($"{otherKind} is from another study", Tool.Refusal("merge", first, otherKind));
        Assert.Contains("needs SHARD", Tool.Refusal("merge"));
    }

    [Theory]
    [InlineData("--shard 0/2 --out x", "I from 1 to N")]
    [InlineData("--shard 3/2 --out x", "I from 1 to N")]
    [InlineData("--shard half --out x", "I from 1 to N")]
    [InlineData("--shard 1/2", "needs --out")]
    [InlineData("--out x", "--out works only with --shard")]
    [InlineData("--shard 1/2 --out x --workers 2", "--workers cannot be combined with --shard")]
    [InlineData("--workers 0", "--workers must be from 1")]
    [InlineData("--dry-run", "--dry-run works only with --slurm")]
    [InlineData("--slurm 2 --dry-run", "needs --work-dir")]
    [InlineData("--slurm 10 --work-dir x --dry-run", "at most 9")]
    [InlineData("--slurm 2 --work-dir x --sbatch short --dry-run", "not an sbatch option")]
    public void Bad_ways_of_splitting_are_refused(string flags, string cause) =>
        Assert.Contains(cause, Tool.Refusal($"{Samples.Study("simulate").Line} {flags}"));

    [Theory]
    [InlineData("simulate.v1")]
    [InlineData("replay.v1")]
    [InlineData("rates.v1")]
    [InlineData("simulate-frame.v2")]
    [InlineData("replay-frame.v2")]
    public void Stored_shards_still_merge(string fixture)
    {
        var folder = Repository.PathOf($"tests/OracleFramework.Cli.Tests/Fixtures/{fixture}");
        var (then, now) = (JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "merged.json"))), Tool.Json("merge", folder));
        static double Figure(JsonNode result) => (double)(result["mse"] ?? result["variance"] ?? result["curve"][0]["meanLoss"]);

        Assert.True(JsonNode.DeepEquals(then["settings"], now["settings"]));
        Assert.Equal(then["results"].AsArray().Select(Figure), now["results"].AsArray().Select(Figure), (a, b) => Math.Abs((a / b) - 1) < 1e-12);
    }

    [Fact]
    public void Rate_shards_that_measured_no_saving_report_none()
    {
        var folder = Repository.PathOf("tests/OracleFramework.Cli.Tests/Fixtures/rates.v1");

        Assert.All(Tool.Json("merge", folder)["results"][0]["curve"].AsArray(), point => Assert.Null(point["sdSaving"]));
        Assert.DoesNotContain("saved", Tool.Text("merge", folder));
        Assert.DoesNotContain("Subjects saved", Tool.Text("merge --report -", folder));
    }

    [Fact]
    public void A_checkpoint_runs_only_what_is_missing_or_damaged_and_refuses_another_study()
    {
        var (line, folder) = ($"{Samples.Study("simulate").Line} --json", _scratch.PathOf("checkpoint"));
        var whole = Tool.Text(line);
        Assert.Equal(whole, Tool.Text($"{line} --checkpoint", folder));

        var files = Directory.GetFiles(folder);
        var longAgo = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        File.WriteAllText(files[0], "damaged");
        Array.ForEach(files, file => File.SetLastWriteTimeUtc(file, longAgo));
        File.Delete(files[1]);

        Assert.Equal(whole, Tool.Text($"{line} --checkpoint", folder));
        Assert.Equal(files[..2], files.Where(file => File.GetLastWriteTimeUtc(file) > longAgo));
        Assert.Contains("another study", Tool.Refusal($"{line} --floor 0.2 --checkpoint", folder));
    }

    [Fact]
    public void A_slurm_dry_run_writes_nothing_and_would_submit_only_missing_shards()
    {
        var folder = _scratch.PathOf("it's");
        JsonNode Commands() => Tool.Json($"{Samples.Study("simulate").Line} --slurm 3 --dry-run --sbatch=--time=5 --work-dir", folder)["commands"];

        Assert.Matches(@"^sbatch .* --time=5 --parsable --array=1-3 '.*it'\\''s.shard.sh'$", (string)Commands()[0]);
        Assert.Contains("--dependency=afterany:", (string)Commands()[1]);
        Assert.False(Directory.Exists(folder));

        Directory.CreateDirectory(folder);
        File.Move(Shard("simulate", "2/3"), Path.Combine(folder, "2-of-3.shard"));
        Assert.Contains("--array=1,3 ", (string)Commands()[0]);
    }

    private string Shard(string kind, string share, string flags = "")
    {
        var ((line, data), path) = (Samples.Study(kind), _scratch.PathOf($"{Guid.NewGuid():N}.shard"));
        Tool.Text($"{line} {flags} --shard {share}", [.. data, "--out", path]);
        return path;
    }
}
