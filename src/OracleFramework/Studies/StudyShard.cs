using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Studies;

/// <summary>A share of a study's replications. Merging all of a study's shards, in any order, gives exactly the unsharded result.</summary>
public sealed record StudyShard
{
    private const string FileKind = "study-shard";
    private const int MostNamedShards = 20;
    private readonly string _outline;
    private readonly int _parts;
    private readonly double[][] _results;

    internal StudyShard(string kind, string outline, int parts, int index, int count, double[][] results) =>
        (Kind, _outline, _parts, Index, Count, _results, Name) = (kind, outline, parts, index, count, results, $"shard {index}/{count}");

    /// <summary>"simulate", "rates" or "replay".</summary>
    public string Kind { get; }

    /// <summary>This shard's number, from 1.</summary>
    public int Index { get; }

    /// <summary>The number of shards in its study.</summary>
    public int Count { get; }

    /// <summary>The <see cref="Study.Fingerprint"/> of its study.</summary>
    public string Fingerprint => FingerprintOf(Kind, _outline, _parts);

    /// <summary>What errors call it, such as its file's name. Not saved.</summary>
    public string Name { get; init; }

    /// <summary>Any text that the caller wants kept with it, such as the settings to print after merging.</summary>
    public string Attachment { get; init; } = "";

    /// <summary>Reads a shard. A truncated, damaged or foreign file is refused by <paramref name="name"/>.</summary>
    public static StudyShard Read(Stream stream, string name)
    {
        try
        {
            var state = ModelState.Read(stream);
            return ModelState.Restore(state, FileKind, () =>
            {
                var (parts, index, count) = (state.Integers("parts")[0], state.Integers("index")[0], state.Integers("count")[0]);
                var results = Array.ConvertAll(state.Children("results"), part => part.Numbers("totals"));
                ArgumentOutOfRangeException.ThrowIfNotEqual(results.Length, PartsIn(index, count, parts));
                return new StudyShard(state.Texts("kind")[0], state.Texts("outline")[0], parts, index, count, results)
                {
                    Name = name,
                    Attachment = state.Texts("attachment")[0],
                };
            });
        }
        catch (InputException error)
        {
            throw new InputException($"{name} is not a usable shard. {error.Message}", error);
        }
    }

    /// <summary>Writes the shard with a format version and a checksum.</summary>
    public void Write(Stream stream) =>
        new ModelState(FileKind)
            .Set("kind", Kind)
            .Set("outline", _outline)
            .Set("attachment", Attachment)
            .SetIntegers("parts", _parts)
            .SetIntegers("index", Index)
            .SetIntegers("count", Count)
            .Set("results", Array.ConvertAll(_results, totals => new ModelState("part").Set("totals", totals)))
            .Write(stream);

    internal static int PartsIn(int index, int count, int parts) => (parts - index + count) / count;

    internal static string FingerprintOf(string kind, string outline, int parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{kind} {parts} {outline}")), 0, 12);

    /// <summary>Checks that the shards are one whole study, and returns its outline and its parts in order.</summary>
    internal static (TOutline Outline, double[][] Parts) Join<TOutline>(string kind, IEnumerable<StudyShard> shards)
    {
        var studies = shards.GroupBy(shard => (shard.Fingerprint, shard.Count)).OrderByDescending(study => study.Count()).ToArray();
        var first = studies.Length > 0 ? studies[0].First() : throw new InputException("No shards were given.");
        if (studies.Length > 1)
        {
            throw new InputException(
                $"{studies[1].First().Name} is from another study than {first.Name}: their settings, seed, data or number of shards differ."
            );
        }

        if (first.Kind != kind)
        {
            throw new InputException($"{first.Name} is a shard of {first.Kind}, not of {kind}.");
        }

        var byIndex = new Dictionary<int, StudyShard>();
        if (studies[0].FirstOrDefault(shard => !byIndex.TryAdd(shard.Index, shard)) is { } repeat)
        {
            throw new InputException(
                $"Shard {repeat.Index}/{first.Count} is repeated: {byIndex[repeat.Index].Name} and {repeat.Name}. Give each once."
            );
        }

        var missing = Enumerable
            .Range(1, first.Count)
            .Where(index => !byIndex.ContainsKey(index))
            .Select(index => $"{index}/{first.Count}")
            .ToArray();
        if (missing.Length > 0)
        {
            throw new InputException(
                $"Missing shard(s): {string.Join(", ", missing.Take(MostNamedShards))}{(missing.Length > MostNamedShards ? " and more" : "")}. Run them and merge again."
            );
        }

        return (
            JsonSerializer.Deserialize<TOutline>(first._outline)!,
            [.. Enumerable.Range(0, first._parts).Select(part => byIndex[(part % first.Count) + 1]._results[part / first.Count])]
        );
    }
}
