namespace OracleFramework.Oracles.Ensemble;

/// <summary>The learners that <c>auto</c> stacks, simplest first.</summary>
internal enum Member
{
    Constant,
    Strata,

    /// <summary>An additive model with only a few terms in each curve.</summary>
    Outline,
    Additive,
    QuickTrees,

    /// <summary>The outline, with quick trees on its residuals.</summary>
    Touched,
    SharpTrees,
    ShallowTrees,
    DeepTrees,
    GaussianProcess,
    Forest,
    PrunedForest,
    Neighbours,

    /// <summary>The best smooth fit, with deep trees on its residuals.</summary>
    Corrected,

    /// <summary>The best smooth fit, giving way to near neighbours where those are clearly better.</summary>
    Refined,
}
