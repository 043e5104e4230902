using Microsoft.Extensions.Configuration;
using OracleFramework.Oracles.Baselines;
using OracleFramework.Oracles.Learning;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Oracles;

/// <summary>The oracles that can be chosen by name, and the loaders of their saved models. Immutable: each Add returns a new registry.</summary>
public sealed class OracleRegistry
{
    private readonly OracleDefinition[] _definitions;
    private readonly Dictionary<string, Func<ModelState, OracleRegistry, object>> _loaders;

    private OracleRegistry(OracleDefinition[] definitions, Dictionary<string, Func<ModelState, OracleRegistry, object>> loaders) =>
        (_definitions, _loaders) = (definitions, loaders);

    /// <summary>The registry to start from: <c>constant</c>, <c>strata</c> and <c>linear</c>.</summary>
    public static OracleRegistry Baselines { get; } = BaselineOracles.AddTo(new OracleRegistry([], []));

    /// <summary>The oracles, in the order added.</summary>
    public IReadOnlyList<OracleDefinition> Definitions => _definitions;

    /// <summary>The definition of that name; an unknown name is refused with the valid ones.</summary>
    public OracleDefinition this[string name] =>
        Find(name)
        ?? throw new InputException(
            $"Unknown oracle '{name}'. Valid oracles: {string.Join(", ", _definitions.Select(definition => definition.Name))}."
        );

    /// <summary>Adds an oracle under a name not yet taken.</summary>
    public OracleRegistry Add(OracleDefinition definition)
    {
        var fault =
            definition.Name.Length == 0 || !definition.Name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-')
                ? "its name must be letters, digits and hyphens"
            : Find(definition.Name) is not null ? "that name is taken"
            : definition is { CreateLearner: null, CreateOracle: null } ? "it needs CreateLearner or CreateOracle"
            : null;
        return fault is null
            ? new OracleRegistry([.. _definitions, definition], _loaders)
            : throw new InputException($"Oracle '{definition.Name}' cannot be registered: {fault}.");
    }

    /// <summary>Adds the loader for saved whole models of a kind.</summary>
    public OracleRegistry AddModelLoader(string kind, Func<ModelState, OracleRegistry, IOracleModel> load) => AddLoader(kind, load);

    /// <summary>Adds the loader for saved regressors of a kind.</summary>
    public OracleRegistry AddRegressorLoader(string kind, Func<ModelState, OracleRegistry, IRegressor> load) => AddLoader(kind, load);

    /// <summary>The oracle that text such as <c>knn:k=30</c> names.</summary>
    public IOracle Create(string spec) => Create(OracleSpec.Parse(spec));

    /// <summary>The oracle that a configuration section names.</summary>
    public IOracle Create(IConfiguration configuration) => Create(OracleSpec.FromConfiguration(configuration));

    /// <summary>The oracle of a spec. An unknown name or key, or a value out of range, is refused with the valid choices.</summary>
    public IOracle Create(OracleSpec spec)
    {
        var name = spec.ToString();
        var ofVariance = spec.Variance ?? spec.Mean;
        var (noise, varianceSettings) = NoiseOption.Split(ofVariance, this[ofVariance.Name]);
        var (variance, varianceValues) = Resolve(varianceSettings);
        var (mean, meanValues) = spec.Variance is null ? (variance, varianceValues) : Resolve(spec.Mean);
        var oracle =
            spec.Variance is null ? NoiseOption.Apply(noise, Whole(mean, meanValues))
            : mean.CreateLearner is null || variance.CreateLearner is null
                ? new PairedOracle(Whole(mean, meanValues), NoiseOption.Apply(noise, Whole(variance, varianceValues)))
            : NoiseOption.Apply(noise, new ResidualOracle(name, mean.CreateLearner(meanValues), variance.CreateLearner(varianceValues)));
        return new Registered(name, oracle, mean, variance);
    }

    /// <summary>The learner that text such as <c>knn:k=30</c> names, to pair or stack with others.</summary>
    public ILearner CreateLearner(string spec)
    {
        var (definition, values) = Resolve(NamedSettings.Parse(spec));
        return definition.CreateLearner?.Invoke(values) ?? throw new InputException($"'{definition.Name}' is a whole oracle and has no learner.");
    }

    /// <summary>Restores a saved regressor, for loaders of models that contain one.</summary>
    public IRegressor LoadRegressor(ModelState state) => Load<IRegressor>(state);

    internal IOracleModel LoadModel(ModelState state) => Load<IOracleModel>(state);

    private static IOracle Whole(OracleDefinition definition, OptionValues values) =>
        definition.CreateOracle?.Invoke(values)
        ?? new ResidualOracle(definition.Name, definition.CreateLearner!(values), definition.CreateLearner(values));

    private OracleDefinition? Find(string name) =>
        Array.Find(_definitions, definition => definition.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private (OracleDefinition Definition, OptionValues Values) Resolve(NamedSettings spec) =>
        (this[spec.Name], new OptionValues(spec.Name, this[spec.Name].Options, spec.Settings));

    private OracleRegistry AddLoader(string kind, Func<ModelState, OracleRegistry, object> load) =>
        _loaders.ContainsKey(kind)
            ? throw new InputException($"A loader for '{kind}' is already registered.")
            : new OracleRegistry(_definitions, new(_loaders) { [kind] = load });

    private T Load<T>(ModelState state)
        where T : class =>
        _loaders.GetValueOrDefault(state.Kind)?.Invoke(state, this) as T
        ?? throw new InputException(
            $"The saved model has a part of kind '{state.Kind}', which no registered oracle reads. Load the plug-in that made it, or upgrade."
        );

    private sealed class Registered(string name, IOracle oracle, OracleDefinition mean, OracleDefinition variance) : IOracle
    {
        public string Name => name;

        public IOracleModel Fit(OracleTask task) => oracle.Fit(task);

        public ConvergenceRates? DeclaredRates(int dimension) =>
            mean.DeclaredRates is null || variance.DeclaredRates is null
                ? oracle.DeclaredRates(dimension)
                : new ConvergenceRates(mean.DeclaredRates(dimension).Alpha, variance.DeclaredRates(dimension).Beta);
    }
}
