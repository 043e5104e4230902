using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;

namespace OracleFramework.Planning;

/// <summary>
/// Estimates a design's variance from a pilot, out of sample. Each row is scored with means and policies learned from other folds,
/// and from no more rows than the design would have at that point, so the cost of learning is counted.
/// </summary>
internal sealed class PilotEvaluation
{
    private const int SmallPilot = 3000;
    private readonly TrialData _pilot;
    private readonly IOracle? _oracle;
    private readonly RunContext _context;
    private readonly (int[] Test, int[] Others)[] _folds;
    private readonly Scores _unadjusted;
    private readonly double _effect;
    private readonly Dictionary<int, Scores> _scores = [];
    private readonly Dictionary<(int Rows, double Floor), double[]> _probabilities = [];

    public PilotEvaluation(TrialData pilot, IOracle? oracle, RunContext context)
    {
        (_pilot, _oracle, _context) = (pilot, oracle, context);
        var random = new RandomSource(context.Seed, "pilot folds");
        var labels = Partition.IntoFolds(pilot, pilot.Rows <= SmallPilot ? 10 : 5, random);
        _folds =
        [
            .. Partition.ByLabel(labels).Select(test => (test, Array.FindAll(random.Permutation(pilot.Rows), row => labels[row] != labels[test[0]]))),
        ];
        _unadjusted = Scores.WithArmMeans(pilot);
        _effect = _unadjusted.MeanTreated[0] - _unadjusted.MeanControl[0];
    }

    /// <summary>Noise that the treated arm will have beyond the pilot's.</summary>
    public double AddedTreatedVariance { get; init; }

    /// <summary>A term for each pilot row; their mean is n times the design's variance.</summary>
    public double[] VarianceTerms(Design design)
    {
        var groups = design.HasCovariates ? 2 : 1;
        var scores = design.HasCovariates ? ScoresFrom((design.Options.Pool == true ? design.N : design.BatchSizes[^1]) / groups) : _unadjusted;
        var effect = design.HasCovariates ? scores.Values().Average() : _effect;
        var terms = new double[_pilot.Rows];
        for (var batch = 1; batch <= design.BatchSizes.Count; batch++)
        {
            var probabilities =
                design.FloorOf(batch) < 0.5
                    ? ProbabilitiesFrom(design.LearnsFrom(batch).GetOffsetAndLength(design.N).Length / groups, design, design.FloorOf(batch))
                    : null;
            var weight = (double)design.BatchSizes[batch - 1] / design.N * terms.Length / (terms.Length - (design.HasCovariates ? 1 : 2));
            for (var row = 0; row < terms.Length; row++)
            {
                var e = probabilities?[row] ?? 0.5;
                terms[row] += weight * (scores.VarianceTermUnder(row, _pilot.Treated.Span[row] ? e : 1 - e, effect) + (AddedTreatedVariance / e));
            }
        }

        return terms;
    }

    private Scores ScoresFrom(int rows)
    {
        rows = Rung(rows);
        if (!_scores.TryGetValue(rows, out var scores))
        {
            double[] Means(bool treated) => OutOfFold(rows, (training, test, context) =>
                {
                    var own = ArmRows.Of(training, training.Treated.Span.Contains(treated) ? treated : !treated, thin: false, context);
                    return _oracle!.Train(ArmRows.Task(training, own, context, meanOnly: true)).PredictMean(_pilot.Covariates!.Take(test), context);
                });
            _scores[rows] = scores = new Scores(_pilot, Means(true), Means(false));
        }

        return scores;
    }

    private double[] ProbabilitiesFrom(int rows, Design design, double floor)
    {
        var key = (Rows: Rung(rows), floor);
        if (!_probabilities.TryGetValue(key, out var probabilities))
        {
            _probabilities[key] = probabilities = OutOfFold(key.Rows, (training, test, context) =>
                design.HasCovariates
                    ? LearnedAllocation
                        .Learn(training, _oracle!, design.Options, floor, context)
                        .Probabilities(_pilot.Covariates!.Take(test), context)
                    :
                    [
                        .. Enumerable.Repeat(
                            ShareRule.Share(training.Treated.Span, training.Outcomes.Span, design.Options.Shrink == true, floor),
                            test.Length
                        ),
                    ]
            );
        }

        return probabilities;
    }

    /// <summary>Rounds a training size down to a ladder, so that nearby n share their fits, and caps it at what the pilot has.</summary>
    private int Rung(int rows) => (int)Math.Min(_folds.Min(fold => fold.Others.Length), Math.Round(Math.Pow(2, Math.Floor(3 * Math.Log2(rows)) / 3)));

    private double[] OutOfFold(int rows, Func<TrialData, int[], RunContext, double[]> predict)
    {
        var values = new double[_pilot.Rows];
        _context.For(_folds.Length, fold =>
        {
            var (test, others) = _folds[fold];
            predict(_pilot.Take(others.AsSpan(0, rows)), test, _context.Child("pilot fit", fold, _folds.Length)).Scatter(test, values);
        });
        return values;
    }
}
