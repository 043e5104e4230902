using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Microsoft.ML;
using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Boosting;

/// <summary>What a learner needs to train with ML.NET safely and to predict without it.</summary>
public static class MLNetBridge
{
    /// <summary>
    /// Trains on a fresh, seeded <see cref="MLContext"/>, since a shared one grows with every fit. The labels are the targets less
    /// <paramref name="offset"/>. Values that are not finite, which ML.NET would drop or learn from in silence, are refused.
    /// </summary>
    /// <param name="task">The rows and the seed.</param>
    /// <param name="offset">Subtracted from each target in double precision.</param>
    /// <param name="train">Fits on a view with the columns <c>Features</c> and <c>Label</c>, and <c>Weight</c> if the task has weights.</param>
    /// <exception cref="OracleException">The trainer's native library cannot be loaded.</exception>
    public static T Train<T>(LearningTask task, double offset, Func<MLContext, IDataView, T> train)
    {
        task.Context.Cancellation.ThrowIfCancellationRequested();
        var targets = task.Targets.Span;
        var labels = new float[targets.Length];
        for (var row = 0; row < labels.Length; row++)
        {
            labels[row] = (float)(targets[row] - offset);
        }

        if (!TensorPrimitives.IsFiniteAll<float>(labels) || !TensorPrimitives.IsFiniteAll(task.Features.Values.Span))
        {
            throw new InputException(
                "A target or feature given to an ML.NET trainer is NaN or infinite. Fit through an oracle, which encodes missing covariates."
            );
        }

        try
        {
            var context = new MLContext(new RandomSource(task.Context.Seed, "ML.NET").NextInt(int.MaxValue));
            return train(context, new FeatureView(task.Features, labels, task.Weights));
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            throw new OracleException(
                $"This ML.NET trainer needs a native library that cannot be loaded on this machine ({RuntimeInformation.RuntimeIdentifier}). "
                    + "LightGBM ships for x64 only, and needs OpenMP (libgomp1 on Debian and Ubuntu, libomp on macOS). "
                    + "FastTree and FastForest use their native library on x64 and x86, and need none on ARM64. "
                    + "Install what is missing, or choose an oracle without native code, such as 'auto' or 'trees'.",
                error
            );
        }
    }

    /// <summary>Rows to score, as a view with the columns that <see cref="Train"/> gave the trainer. Its labels are missing.</summary>
    public static IDataView View(FeatureMatrix features) => new FeatureView(features, labels: null);

    /// <summary>A FastTree, LightGBM or FastForest regression model as flat trees that predict offset + scale · score. Null for any other model.</summary>
    public static TreeEnsemble? Flatten(object modelParameters, double offset = 0, double scale = 1) =>
        TreeConversion.Convert(modelParameters) is { } sum
            ? (sum.Shrink(scale) with { Intercept = offset + (scale * sum.Intercept) }).ToEnsemble()
            : null;
}
