using OracleFramework.Oracles;

namespace OracleFramework.Simulation;

/// <summary>
/// Functions of d covariates with smoothness exactly s: sums of waves whose amplitude falls like frequency^−s, in random directions.
/// They are equally rough at every scale, so the minimax rate 2s/(2s + d) shows, which one fixed smooth function would beat.
/// </summary>
internal sealed class HolderScenario : Scenario
{
    public const string Family = "holder";
    private const int Waves = 40;
    private const int WavesPerOctave = 4;
    private const double LowestFrequency = 4;

    private static readonly OracleOption[] Options =
    [
        new("d", "The number of covariates.", 1, 50) { IsInteger = true, Default = 2 },
        new("s", "The smoothness; 1 is Lipschitz.", 0.25, 4) { Default = 1 },
    ];

    private readonly double _smoothness;
    private readonly Wave[] _mean;
    private readonly Wave[] _logSd;

    private HolderScenario(int dimension, double smoothness)
        : base(FormattableString.Invariant($"{Family}:d={dimension}:s={smoothness}"), dimension)
    {
        _smoothness = smoothness;
        (_mean, _logSd) = (DrawWaves("mean"), DrawWaves("sd"));
    }

    public override string Description => "A family with d covariates and smoothness s, as in holder:d=3:s=1. The minimax rate is 2s/(2s + d).";

    public override double? MinimaxRate => 2 * _smoothness / ((2 * _smoothness) + Dimension);

    public static HolderScenario Create(IEnumerable<KeyValuePair<string, string>> settings)
    {
        var values = new OptionValues(Family, Options, settings);
        return new HolderScenario(values.WholeNumber("d")!.Value, values.Number("s")!.Value);
    }

    public override double Mean(bool treated, ReadOnlySpan<double> point) => (2 * Sum(_mean, point)) + (treated ? 1 : 0);

    public override double Sd(bool treated, ReadOnlySpan<double> point) => Math.Exp((treated ? 0.5 : -0.5) * Sum(_logSd, point));

    private static double Sum(Wave[] waves, ReadOnlySpan<double> point)
    {
        var sum = 0.0;
        foreach (var (amplitude, phase, frequencies) in waves)
        {
            var angle = phase;
            for (var j = 0; j < point.Length; j++)
            {
                angle += frequencies[j] * point[j];
            }

            sum += amplitude * Math.Cos(angle);
        }

        return sum;
    }

    /// <summary>Waves whose sum has a mean square of about 1. The functions are part of the scenario, so their seed is fixed.</summary>
    private Wave[] DrawWaves(string purpose)
    {
        var random = new RandomSource(0, purpose, Dimension);
        double[] scales = [.. Enumerable.Range(0, Waves).Select(k => Math.Pow(2, (double)k / WavesPerOctave))];
        var norm = Math.Sqrt(scales.Sum(scale => Math.Pow(scale, -2 * _smoothness)) / 2);
        return Array.ConvertAll(scales, scale =>
        {
            var direction = new double[Dimension];
            random.FillNormal(direction);
            var length = Math.Sqrt(direction.Sum(value => value * value));
            return new Wave(
                Math.Pow(scale, -_smoothness) / norm,
                2 * Math.PI * random.NextDouble(),
                Array.ConvertAll(direction, value => LowestFrequency * scale * value / length)
            );
        });
    }

    private sealed record Wave(double Amplitude, double Phase, double[] Frequencies);
}
