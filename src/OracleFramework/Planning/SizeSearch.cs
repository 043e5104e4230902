using OracleFramework.Designs;

namespace OracleFramework.Planning;

/// <summary>Finds the n at which a design meets a goal. Its variance depends on n, through what there is to learn from.</summary>
internal sealed class SizeSearch(PilotEvaluation evaluation, SizeGoal goal)
{
    // Each descent refits the oracle, and the n has all but settled after a few.
    private const int MostDescents = 4;

    // With a frame, part of the variance does not fall with n, so the descents are shorter. Most then reuse a fit.
    private const int MostDescentsInFrame = 16;

    // Going up in small steps finds the first n that works, where a jump could pass it.
    private const double AscentRatio = 1.15;
    private const double StepToFeasible = 0.02;

    public SizeGoal Goal => goal;

    /// <summary>
    /// Goes down from a first guess to the n that its variance implies, then up until n meets its own need. A budget fixes n instead.
    /// A design that needs more than its frame comes back without one, as if the list were just long enough.
    /// </summary>
    public SizedDesign Solve(string name, bool hasCovariates, DesignOptions options, int firstGuess)
    {
        SizedDesign Sized(Design design)
        {
            design = name == DesignNames.Targeted ? design.WithEqualArms() : design;
            var variance = evaluation.VarianceOf(design);
            var hardest = goal.Hardest(variance);
            return new SizedDesign(name, design, variance, hardest, goal.Allowance(hardest));
        }

        SizedDesign At(int n) => Sized(Feasible(n, hasCovariates, options));

        if (goal.Units is { } units)
        {
            return WithHeadroom(Sized(new Design(units, hasCovariates, options)));
        }

        var sized = At(firstGuess);
        var descents = options.FrameSize is null ? MostDescents : MostDescentsInFrame;
        for (var descent = 0; descent < descents && Needed(sized) < sized.Design.N; descent++)
        {
            sized = At(Needed(sized));
        }

        while (Needed(sized) > sized.Design.N)
        {
            var next = (int)Math.Min(Needed(sized), 1 + (AscentRatio * sized.Design.N));
            sized = At(sized.Design.N < options.FrameSize ? Math.Min(next, options.FrameSize.Value) : next);
        }

        return WithHeadroom(sized) with { Elasticity = evaluation.Elasticity(sized.Design, sized.Variance) };
    }

    /// <summary>A sized design with the variance that it has in another's batches, for comparing the two at one n.</summary>
    public SizedDesign At(SizedDesign sized, Design twin)
    {
        var variance = evaluation.VarianceOf(twin);
        return sized with { Variance = variance, Headroom = evaluation.Headroom(twin, variance) };
    }

    /// <summary>The design at n, or at the first larger size that its batches fit in.</summary>
    public static Design Feasible(int n, bool hasCovariates, DesignOptions options)
    {
        Design At(int size) => new(size, hasCovariates, size > options.FrameSize ? options with { FrameSize = null } : options);
        _ = At(Design.MostUnits);
        for (; ; n += Math.Max(1, (int)(n * StepToFeasible)))
        {
            try
            {
                return At(n);
            }
            catch (InputException) when (n < Design.MostUnits / 2)
            {
                // The other settings passed at the largest n, so this one is merely too small.
            }
        }
    }

    private SizedDesign WithHeadroom(SizedDesign sized) => sized with { Headroom = evaluation.Headroom(sized.Design, sized.Variance) };

    private int Needed(SizedDesign sized) => goal.Needed(sized.Hardest);
}
