using Microsoft.ML;
using OracleFramework.Oracles;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.MLNet;

/// <summary>Makes an oracle or a learner of any ML.NET regression trainer or pipeline.</summary>
public static class MLNetOracle
{
    /// <summary>An oracle that uses the pipeline for the mean, and again for the variance.</summary>
    /// <param name="pipeline">Builds, on the context given, a pipeline that reads <c>Features</c> and <c>Label</c> and writes <c>Score</c>.</param>
    /// <param name="name">The name shown in results and errors.</param>
    public static IOracle Create(Func<MLContext, IEstimator<ITransformer>> pipeline, string name = "mlnet") =>
        new ResidualOracle(name, Learner(pipeline, name), Learner(pipeline, name));

    /// <summary>The pipeline as a learner, to pair with another or to register in an <see cref="OracleDefinition"/>.</summary>
    /// <inheritdoc cref="Create" path="/param"/>
    public static ILearner Learner(Func<MLContext, IEstimator<ITransformer>> pipeline, string name = "mlnet") => new PipelineLearner(name, pipeline);
}
