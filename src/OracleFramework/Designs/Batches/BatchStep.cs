namespace OracleFramework.Designs;

/// <summary>Learns a batch's policy from the units before it.</summary>
internal delegate BatchPolicy PolicyLearner(int batch, Trial history, RunContext context);

/// <summary>Learn, assign, observe: the loop of every design that runs in memory. A live experiment takes the same steps one call at a time.</summary>
internal static class BatchStep
{
    /// <summary>The finished trial, or null if the source ran out of units.</summary>
    public static Trial? RunAll(Design design, PolicyLearner learn, IUnitSource source, RunContext context)
    {
        for (var batch = 1; batch <= design.BatchCount; batch++)
        {
            var policy = learn(batch, source.Log.Before(design.StartOf(batch)), context);
            source.Log.Open(policy);
            if (!source.Assign(policy, context))
            {
                return null;
            }

            source.Observe(policy.Start, policy.Size);
        }

        return source.Log.Before(design.Places);
    }
}
