using OracleFramework.Designs;

namespace OracleFramework.Experiments.State;

/// <summary>How far a design has come when its first places are filled.</summary>
internal static class Places
{
    /// <summary>The units that a batch still takes. A frame's batch takes its planned number, all in one step.</summary>
    public static int PlacesLeft(this Design design, int batch, int filled)
    {
        var open = design.PlacesOf(batch).End.Value - filled;
        return design.Options.FrameSize is null || open == 0 ? open : design.BatchSizes[batch - 1];
    }
}
