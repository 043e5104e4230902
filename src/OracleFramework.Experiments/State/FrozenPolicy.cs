using OracleFramework.Designs;
using OracleFramework.Oracles;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Experiments.State;

/// <summary>A batch's policy as it is stored. Units are assigned only by what these bytes restore, so a restart cannot change an answer.</summary>
internal sealed class FrozenPolicy(byte[] state, int outcomesUsed, IReadOnlyList<string> notes)
{
    private BatchPolicy? _restored;

    public byte[] State => state;

    public int OutcomesUsed => outcomesUsed;

    public IReadOnlyList<string> Notes => notes;

    /// <summary>Freezes a policy, and makes sure that it can be restored before anything depends on it.</summary>
    public static FrozenPolicy Of(BatchPolicy policy, int outcomesUsed, IReadOnlyList<string> notes, OracleRegistry registry)
    {
        using var bytes = new MemoryStream();
        policy.ToState().Write(bytes);
        var frozen = new FrozenPolicy(bytes.ToArray(), outcomesUsed, notes);
        frozen.Restore(registry);
        return frozen;
    }

    public BatchPolicy Restore(OracleRegistry registry) => _restored ??= BatchPolicy.FromState(ModelState.Read(new MemoryStream(state)), registry);
}
