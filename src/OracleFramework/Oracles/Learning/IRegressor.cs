namespace OracleFramework.Oracles.Learning;

/// <summary>A fitted regression function: immutable and thread-safe.</summary>
public interface IRegressor
{
    /// <summary>Writes a finite prediction for each row, on the calling thread.</summary>
    void Predict(FeatureMatrix features, Span<double> predictions);
}
