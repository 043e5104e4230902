namespace OracleFramework.Designs;

/// <summary>The learning half of one of the paper's two algorithms.</summary>
internal interface IAlgorithm
{
    /// <summary>The number of independent groups among which the units are shared.</summary>
    int Groups { get; }

    /// <summary>The policy of a batch, from the units before it. Batch 1 does not look at them.</summary>
    BatchPolicy Learn(int batch, Trial history, RunContext context);

    /// <summary>How a unit's noise divides between the arms, from these rows alone, all of which have an outcome.</summary>
    LearnedAllocation LearnShares(Trial own, double floor, RunContext context);

    /// <summary>The relative sds that one group would learn from such rows. Without costs or a frame they are its probabilities.</summary>
    IAllocation LearnGroup(Trial own, double floor, RunContext context);
}
