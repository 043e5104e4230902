using OracleFramework.Oracles;

namespace OracleFramework.Simulation;

/// <summary>The built-in scenarios. All are synthetic.</summary>
public static class Scenarios
{
    /// <summary>The fixed scenarios, then the default member of the <c>holder</c> family.</summary>
    public static IReadOnlyList<Scenario> BuiltIn { get; } =
    [
        new FormulaScenario(
            "skew-normal",
            0,
            "No covariates; skewed outcomes, ten times noisier under control. The paper's first example.",
            (treated, _) => (treated ? 1 : 10) * Noise.SkewNormalMean,
            (treated, _) => (treated ? 1 : 10) * Noise.SkewNormalSd
        )
        {
            Noise = Noise.SkewNormal,
        },
        new FormulaScenario(
            "two-strata",
            1,
            "Two strata, with a different noisy arm in each. The paper's second example.",
            (treated, x) => treated == x[0] < 0.5 ? 10 : 1,
            (treated, x) => treated == x[0] < 0.5 ? 1 : 10
        )
        {
            Observation = x => Covariates.FromColumns(Array.ConvertAll(x[0], value => Math.Floor(2 * value))),
        },
        new FormulaScenario(
            "smooth-1d",
            1,
            "A sine wave, with the arms' noise rising in opposite directions.",
            (treated, x) => (2 * Math.Sin(2 * Math.PI * x[0])) + (treated ? 1 + x[0] : 0),
            (treated, x) => 0.3 + (2.7 * Square(treated ? x[0] : 1 - x[0]))
        ),
        new FormulaScenario(
            "smooth-2d",
            2,
            "A smooth surface; the first covariate sets the noise and the second the effect.",
            (treated, x) => Surface(x) + (treated ? 1 + x[1] : 0),
            (treated, x) => Math.Exp((treated ? 1 : -1) * ((3 * x[0]) - 1.5))
        ),
        new FormulaScenario(
            "friedman",
            10,
            "Friedman's first function: ten covariates, five of them irrelevant.",
            (treated, x) => (5 * Surface(x)) + (20 * Square(x[2] - 0.5)) + (10 * x[3]) + (5 * x[4]) + (treated ? 2 * x[1] : 0),
            (treated, x) => 0.5 + (4 * Square(treated ? x[0] : 1 - x[0]))
        ),
        new FormulaScenario("equal-noise", 2, "The same noise everywhere: adapting can gain nothing.", ShiftedSurface, (_, _) => 1),
        new FormulaScenario("heavy-tail", 2, "As equal-noise, with log-normal noise that misleads sample sds.", ShiftedSurface, (_, _) => 1)
        {
            Noise = Noise.LogNormal,
        },
        new FormulaScenario("conversion", 2, "A rare binary outcome.", Conversion, (treated, x) =>
            Math.Sqrt(Conversion(treated, x) * (1 - Conversion(treated, x)))
        )
        {
            Noise = Noise.Bernoulli,
        },
        new FormulaScenario("shared-noise", 2, "As equal-noise, with noise that grows in both arms alike: only a frame can gain.", ShiftedSurface, (_, x) =>
            Math.Exp((3 * x[0]) - 1.5)
        ),
        new ThreeArmScenario(),
        HolderScenario.Create([]),
    ];

    /// <summary>The scenario of a name, such as <c>smooth-1d</c> or <c>holder:d=3:s=1</c>, among the built-in ones and any others given.</summary>
    /// <remarks>A further <c>:arms=5</c> gives a two-arm scenario that many arms, by repeating its treatment.</remarks>
    public static Scenario Find(string name, IEnumerable<Scenario>? others = null)
    {
        Scenario[] all = [.. BuiltIn, .. others ?? []];
        if (Array.Find(all, scenario => scenario.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) is { } found)
        {
            return found;
        }

        var named = NamedSettings.Parse(name);
        if (named.Settings.Where(setting => setting.Key.Equals(RepeatedTreatment.Key, StringComparison.OrdinalIgnoreCase)).ToArray() is [var arms])
        {
            var withoutArms = named with { Settings = [.. named.Settings.Except([arms])] };
            return RepeatedTreatment.Of(Find(withoutArms.ToString(), others), arms);
        }

        return named.Name == HolderScenario.Family
            ? HolderScenario.Create(named.Settings)
            : throw new InputException($"Unknown scenario '{name}'. Valid scenarios: {string.Join(", ", all.Select(scenario => scenario.Name))}.");
    }

    private static double Square(double value) => value * value;

    private static double Surface(ReadOnlySpan<double> x) => 2 * Math.Sin(Math.PI * x[0] * x[1]);

    private static double ShiftedSurface(bool treated, ReadOnlySpan<double> x) => Surface(x) + (treated ? 1 : 0);

    private static double Conversion(bool treated, ReadOnlySpan<double> x) => 0.01 + (0.04 * x[0]) + (treated ? 0.15 * Square(x[1]) : 0);
}
