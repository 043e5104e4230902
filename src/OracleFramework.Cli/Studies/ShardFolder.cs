using OracleFramework.Studies;

namespace OracleFramework.Cli.Studies;

/// <summary>A folder of one study's shards, kept for a checkpoint or by Slurm's tasks.</summary>
internal sealed class ShardFolder(string path, Study study, int count)
{
    public static string NameOf(string index, int count) => $"{index}-of-{count}{ShardFile.Extension}";

    public string PathOf(int index) => Path.Combine(path, NameOf($"{index}", count));

    public void Create()
    {
        try
        {
            Directory.CreateDirectory(path);
            File.Create(Path.Combine(path, $".{Guid.NewGuid():N}.tmp"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot keep shards in '{path}': it is not a folder that can be made and written. Choose another.", error);
        }
    }

    /// <summary>The finished shards by number. Another study's shard is refused, so that it is neither used nor replaced.</summary>
    public Dictionary<int, StudyShard> Finished(Action<string> note)
    {
        var own = Enumerable.Range(1, count).Select(PathOf).ToHashSet();
        var finished = new Dictionary<int, StudyShard>();
        foreach (var file in Directory.Exists(path) ? ShardFile.In(path) : [])
        {
            StudyShard shard;
            try
            {
                shard = ShardFile.Read(file);
            }
            catch (InputException) when (own.Contains(file))
            {
                note($"{file} is damaged, and will be run again.");
                continue;
            }

            finished[shard.Index] =
                shard.Fingerprint == study.Fingerprint && shard.Count == count
                    ? shard
                    : throw new InputException(
                        $"{file} is from another study: its settings, seed, data or number of shards differ. Use another folder, or empty this one."
                    );
        }

        return finished;
    }
}
