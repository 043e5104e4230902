using Microsoft.ML;
using Microsoft.ML.Data;
using OracleFramework.Oracles.Boosting;
using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.MLNet;

/// <summary>Offset + Scale · Score of a fitted pipeline. Without a transformer it is the offset.</summary>
internal sealed record PipelineRegressor(ITransformer? Transformer, double Offset, double Scale = 1) : IRegressor, ISavable
{
    /// <summary>The regressor that predicts offset + scale times this one's prediction.</summary>
    public PipelineRegressor Map(double offset, double scale) => new(scale == 0 ? null : Transformer, offset + (scale * Offset), scale * Scale);

    /// <summary>The same function as flat trees, which are faster and can be saved, if the pipeline is one tree trainer.</summary>
    public IRegressor Flatten() =>
        Transformer switch
        {
            null => new TreeEnsemble(Offset, []),
            ISingleFeaturePredictionTransformer<object> single => MLNetBridge.Flatten(single.Model, Offset, Scale) ?? (IRegressor)this,
            _ => this,
        };

    public void Predict(FeatureMatrix features, Span<double> predictions)
    {
        predictions.Fill(Offset);
        if (Transformer?.Transform(MLNetBridge.View(features)) is not { } scored)
        {
            return;
        }

        if (!Transformer.IsRowToRowMapper || scored.Schema.GetColumnOrNull("Score")?.Type != NumberDataViewType.Single)
        {
            throw new InvalidOperationException(
                "Its pipeline must keep every row, and write a single-precision column 'Score'. End it with a regression trainer."
            );
        }

        var row = 0;
        foreach (var score in scored.GetColumn<float>("Score"))
        {
            predictions[row++] += Scale * score;
        }
    }

    public ModelState ToState() =>
        throw new InputException(
            "A wrapped ML.NET pipeline cannot be saved, because loading ML.NET's files creates the types that they name. "
                + "Only a FastTree, LightGbm or FastForest trainer without other steps can; or use a built-in oracle."
        );
}
