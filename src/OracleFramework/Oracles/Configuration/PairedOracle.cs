using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles;

/// <summary>The mean of one whole oracle with the sd of another, for oracles that expose no learner.</summary>
internal sealed class PairedOracle(IOracle mean, IOracle sd) : IOracle
{
    public const string ModelKind = "paired-model";

    public string Name => $"{mean.Name}/{sd.Name}";

    public static IOracleModel LoadModel(ModelState state, OracleRegistry registry) =>
        new Model(registry.LoadModel(state.Child("mean")), registry.LoadModel(state.Child("sd")));

    public IOracleModel Fit(OracleTask task) => task.MeanOnly ? mean.Fit(task) : new Model(mean.Fit(task), sd.Fit(task));

    private sealed class Model(IOracleModel meanModel, IOracleModel sdModel) : IOracleModel, ISavable
    {
        public string Description => $"the mean of ({meanModel.Description}) with the sd of ({sdModel.Description})";

        public IReadOnlyList<string> Notes => [.. meanModel.Notes.Union(sdModel.Notes)];

        public void PredictMean(Covariates covariates, Span<double> mean) => meanModel.PredictMean(covariates, mean);

        public void PredictSd(Covariates covariates, Span<double> sd) => sdModel.PredictSd(covariates, sd);

        public ModelState ToState() => new ModelState(ModelKind).Set("mean", ModelState.Of(meanModel)).Set("sd", ModelState.Of(sdModel));
    }
}
