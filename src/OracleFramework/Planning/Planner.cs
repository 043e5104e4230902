using MathNet.Numerics.Distributions;
using OracleFramework.Designs;
using OracleFramework.Estimation;
using OracleFramework.Oracles;
using OracleFramework.Oracles.Learning;
using OracleFramework.Studies;

namespace OracleFramework.Planning;

/// <summary>Works out from a pilot trial how many units each design needs.</summary>
public static class Planner
{
    private const int LeastPilotArm = 10;
    private const int LeastN = 40;
    private const int MostN = 1_000_000_000;
    private const int MostDescents = 4;
    private const double AscentRatio = 1.15;

    // Below this saving, running an experiment in batches is not worth the trouble.
    private const double WorthwhileSaving = 0.03;

    /// <summary>Plans an experiment on units like the pilot's. A pilot with covariates needs an oracle.</summary>
    public static PlanResult Plan(TrialData pilot, IOracle? oracle, PlanOptions options, RunContext? context = null)
    {
        options.Validate();
        context ??= new RunContext();
        var warnings = new List<string>();
        var data = CheckedPilot(pilot, oracle, warnings);
        var z = Normal.InvCDF(0, 1, (1 + options.Level) / 2);
        var target = options.HalfWidth / z ?? Math.Abs(options.Effect!.Value) / (z + Normal.InvCDF(0, 1, options.Power));
        var evaluation = new PilotEvaluation(data, oracle, context) { AddedTreatedVariance = AddedVariance(data, options.Effect, warnings) };
        var oneBatch = new DesignOptions { Batches = 1 };

        // The variance depends on n, through what there is to learn from. So go down to the n that it implies, then up until n meets its own need.
        Sized Solve(string name, bool hasCovariates, DesignOptions settings, int n, double progress)
        {
            Sized At(int units)
            {
                var design = Feasible(units, hasCovariates, settings);
                return new Sized(name, design, evaluation.VarianceTerms(design));
            }

            var sized = At(n);
            for (var step = 0; step < MostDescents && Units(sized.Terms, target, z) is var fewer && fewer < sized.Design.N; step++)
            {
                sized = At(fewer);
            }

            while (Units(sized.Terms, target, z) is var needed && needed > sized.Design.N)
            {
                sized = At((int)Math.Min(needed, 1 + (AscentRatio * sized.Design.N)));
            }

            context.Progress?.Report(progress);
            return sized;
        }

        var unadjusted = Solve(DesignNames.Unadjusted, false, oneBatch, LeastN, 0.05);
        var balanced = Solve(DesignNames.Balanced, data.HasCovariates, oneBatch, unadjusted.Design.N, 0.3);
        var adaptive = Solve(DesignNames.LowSwitching, data.HasCovariates, options.Design, balanced.Design.N, 1);
        PlannedDesign[] results = [.. new[] { unadjusted, balanced, adaptive }.Select(sized => sized.Describe(oracle, unadjusted, balanced))];

        var even = balanced.Against(unadjusted).Lower > 0 ? balanced : unadjusted;
        var chosen = adaptive.Against(even) is { Lower: > 0, Share: >= WorthwhileSaving } && adaptive.Design.N < even.Design.N ? adaptive : even;
        var planned = results.First(result => result.Design == chosen.Name);
        warnings.Add(
            planned.N <= LeastN
                ? $"{LeastN} units are the fewest planned, since intervals are unreliable below that; the goal itself may need fewer. Check that it is in the outcome's units."
                : FormattableString.Invariant(
                    $"The pilot pins the recommended n down to between {planned.NLower:0} and {planned.NUpper:0}. It counts units with an outcome, and assumes that the experiment's units and noise are like the pilot's."
                )
        );
        return new PlanResult
        {
            PilotRows = data.Rows,
            TargetStandardError = target,
            Results = results,
            RecommendedDesign = chosen.Name,
            Recommendation = Advice(planned, results, data.HasCovariates),
            Design = chosen.Design,
            Warnings = warnings,
        };
    }

    private static TrialData CheckedPilot(TrialData pilot, IOracle? oracle, List<string> warnings)
    {
        var data = TrialPreparation.Complete(pilot, warnings);
        var (treated, control) = ArmMoments.Of(data.Treated.Span, data.Outcomes.Span);
        var fault =
            data.HasCovariates && oracle is null ? "A pilot with covariates needs an oracle."
            : !data.Clusters.IsEmpty ? "A plan is for experiments that assign single units; it cannot size one that assigns clusters."
            : Math.Min(treated.Count, control.Count) < LeastPilotArm
                ? $"The pilot has {treated.Count} treated and {control.Count} control units with an outcome; a plan needs at least {LeastPilotArm} of each."
            : treated.Variance + control.Variance == 0 ? "The pilot's outcome does not vary within either arm, so it says nothing about the noise."
            : null;
        warnings.AddRange(
            fault is null
                ? TrustChecks.Reasons(Scores.WithArmMeans(data)).Select(reason => $"The plan may not be reliable: in the pilot, {reason}.")
                : []
        );
        return fault is null ? data : throw new InputException(fault);
    }

    /// <summary>A binary outcome's variance follows its rate, so the planned effect can make the treated arm noisier than it was in the pilot.</summary>
    private static double AddedVariance(TrialData data, double? effect, List<string> warnings)
    {
        if (effect is null || TwoValues.Of(data.Outcomes.Span) is not var (low, high, _))
        {
            return 0;
        }

        var means = Scores.WithArmMeans(data);
        double piloted = means.MeanTreated[0],
            planned = means.MeanControl[0] + effect.Value;
        if (planned < low || planned > high)
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"The control mean is {means.MeanControl[0]:G3}, so an effect of {effect} would leave the outcome's range of {low} to {high}. Give the effect as a signed difference in means."
                )
            );
        }

        var added = Math.Max(0, ((planned - low) * (high - planned)) - ((piloted - low) * (high - piloted)));
        warnings.AddRange(
            added > 0
                ?
                [
                    FormattableString.Invariant(
                        $"The treated arm's variance is taken at the planned mean of {planned:G3}, where it is larger than at the pilot's {piloted:G3}."
                    ),
                ]
                : []
        );
        return added;
    }

    /// <summary>The n that gives the target standard error; z²/2 more units pay for estimating the variance.</summary>
    private static int Units(double[] terms, double target, double z) =>
        Math.Ceiling((terms.Average() / target / target) + (z * z / 2)) is var n and <= MostN
            ? Math.Max(LeastN, (int)n)
            : throw new InputException($"The goal needs more than {MostN} units. Check that the effect or half-width is in the outcome's units.");

    /// <summary>The design at n, or at the first larger size that its batches fit in.</summary>
    private static Design Feasible(int n, bool hasCovariates, DesignOptions options)
    {
        _ = new Design(MostN, hasCovariates, options);
        for (; ; n += Math.Max(1, n / 50))
        {
            try
            {
                return new Design(n, hasCovariates, options);
            }
            catch (InputException) when (n < MostN / 2)
            {
                // The other settings passed at the largest n, so this one is merely too small.
            }
        }
    }

    private static string Advice(PlannedDesign chosen, PlannedDesign[] all, bool hasCovariates)
    {
        var choice = chosen.Design switch
        {
            DesignNames.LowSwitching => $"Use the adaptive design with {chosen.N} units, in batches of {string.Join(", ", chosen.BatchSizes)}.",
            DesignNames.Balanced => $"Use 50/50 with {chosen.N} units, and adjust for the covariates.",
            _ => $"Use 50/50 with {chosen.N} units and a plain difference in means.",
        };
        return choice + (hasCovariates ? $" Adjustment {all[1].AgainstUnadjusted}." : "") + $" Adaptive allocation {all[2].AgainstBalanced}.";
    }

    private sealed record Sized(string Name, Design Design, double[] Terms)
    {
        private double UnitVariance { get; } = Math.Max(Terms.Average(), double.Epsilon);

        public Saving Against(Sized other) =>
            new(
                UnitVariance / other.UnitVariance,
                Math.Sqrt(Moments.Of([.. Terms.Zip(other.Terms, (own, its) => (own / UnitVariance) - (its / other.UnitVariance))]).VarianceOfMean),
                other.Design.N
            );

        public PlannedDesign Describe(IOracle? oracle, Sized unadjusted, Sized balanced)
        {
            var margin = Math.Exp(Saving.Z95 * Math.Sqrt(Moments.Of(Array.ConvertAll(Terms, term => term / UnitVariance)).VarianceOfMean));
            return new PlannedDesign
            {
                Design = Name,
                Oracle = Design.HasCovariates ? oracle!.Name : Contender.NoOracle,
                N = Design.N,
                NLower = Math.Floor(Design.N / margin),
                NUpper = Math.Ceiling(Design.N * margin),
                BatchSizes = Design.BatchSizes,
                UnitVariance = UnitVariance,
                AgainstUnadjusted = Against(unadjusted),
                AgainstBalanced = Against(balanced),
            };
        }
    }
}
