namespace OracleFramework.Designs;

/// <summary>Units whose outcome under every arm is given, drawn with the tickets of a live experiment.</summary>
internal sealed class KnownOutcomes(Covariates units, ArmColumns outcomes, Lottery lottery) : IUnitSource
{
    public TrialLog Log { get; } = new(outcomes.Arms, units.Rows) { Units = units };

    public bool Assign(BatchPolicy policy, RunContext context)
    {
        Log.Draw(policy, lottery, Lottery.LiveReplication, context);
        return true;
    }

    public void Observe(int start, int count) =>
        Log.Observe(start, count, (arms, own) => ArmMask.Select(arms, outcomes.Slice(start, count), own));
}
