using Microsoft.Extensions.Configuration;

namespace OracleFramework.Oracles;

/// <summary>
/// A choice of oracle. As text it is <c>NAME:key=value:key=value</c>, or <c>MEAN/VARIANCE</c> for two learners.
/// In configuration it is that text, <c>{ "name": "knn", "k": 30 }</c>, or <c>{ "mean": …, "variance": … }</c>.
/// </summary>
public sealed class OracleSpec
{
    private OracleSpec(NamedSettings mean, NamedSettings? variance) => (Mean, Variance) = (mean, variance);

    /// <summary>The registered names that it uses: one, or the mean's and the variance's.</summary>
    public IReadOnlyList<string> Names => Variance is null ? [Mean.Name] : [Mean.Name, Variance.Name];

    internal NamedSettings Mean { get; }

    internal NamedSettings? Variance { get; }

    /// <summary>Reads the text form.</summary>
    public static OracleSpec Parse(string text) =>
        text.Split('/') switch
        {
            [var only] => new OracleSpec(NamedSettings.Parse(only), null),
            [var mean, var variance] => new OracleSpec(NamedSettings.Parse(mean), NamedSettings.Parse(variance)),
            _ => throw new InputException($"Oracle '{text}' has more than two parts; write NAME or MEAN/VARIANCE."),
        };

    /// <summary>Reads any of the three forms from a configuration section.</summary>
    public static OracleSpec FromConfiguration(IConfiguration configuration)
    {
        if (configuration is IConfigurationSection { Value.Length: > 0 } section)
        {
            return Parse(section.Value);
        }

        IConfigurationSection mean = configuration.GetSection("mean"),
            variance = configuration.GetSection("variance");
        if (!mean.Exists() && !variance.Exists())
        {
            return new OracleSpec(NamedSettings.FromConfiguration(configuration), null);
        }

        return mean.Exists() && variance.Exists() && configuration.GetChildren().Count() == 2
            ? new OracleSpec(NamedSettings.FromConfiguration(mean), NamedSettings.FromConfiguration(variance))
            : throw new InputException(
                $"An oracle with two learners has exactly the keys 'mean' and 'variance', not: {string.Join(", ", configuration.GetChildren().Select(child => child.Key))}."
            );
    }

    /// <summary>The text form, which <see cref="Parse"/> reads back.</summary>
    public override string ToString() => Variance is null ? Mean.ToString() : $"{Mean}/{Variance}";
}
