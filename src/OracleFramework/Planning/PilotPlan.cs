using OracleFramework.Designs;
using OracleFramework.Oracles;
using OracleFramework.Studies;

namespace OracleFramework.Planning;

/// <summary>The designs that a plan compares, each sized on the pilot, and the choice among them.</summary>
internal sealed class PilotPlan
{
    // The rough share of the work that is done once the balanced design is sized.
    private const double ProgressAfterBalanced = 0.3;

    private readonly int? _frameSize;
    private readonly SizedDesign _unadjusted;
    private readonly SizedDesign _balanced;
    private readonly SizedDesign _adaptive;
    private readonly SizedDesign? _targeted;
    private readonly SizeSearch _search;

    public PilotPlan(SizeSearch search, bool hasCovariates, PlanOptions plan, RunContext context)
    {
        var (options, oneBatch) = (plan.SizedDesign, plan.EvenDesign);
        (_search, _frameSize) = (search, options.FrameSize);
        var sample = oneBatch with { FrameSize = options.FrameSize, Budget = options.Budget };
        _unadjusted = search.Solve(DesignNames.Unadjusted, hasCovariates: false, oneBatch, search.Goal.LeastN);
        _balanced = search.Solve(DesignNames.Balanced, hasCovariates, sample, _unadjusted.Design.N);
        context.Progress?.Report(ProgressAfterBalanced);
        _adaptive = search.Solve(DesignNames.LowSwitching, hasCovariates, options, Math.Min(_balanced.Design.N, _frameSize ?? int.MaxValue));
        _targeted = _frameSize is null ? null : search.Solve(DesignNames.Targeted, hasCovariates, options, _adaptive.Design.N);
    }

    public SizedDesign Adaptive => _adaptive;

    private SizedDesign AdaptiveTwin => field ??= EvenTwinOf(_adaptive);

    /// <summary>The design to use. With a frame it is one that fits in it, if any does.</summary>
    public SizedDesign Choose()
    {
        // An experiment on a frame has covariates, and so always adjusts.
        var even = _frameSize is not null || _balanced.Against(_unadjusted).Lower > 0 ? _balanced : _unadjusted;
        if (_frameSize is not null && even.Design.HasFrame != _adaptive.Design.HasFrame)
        {
            return even.Design.HasFrame ? even : _adaptive;
        }

        // With several arms, the sum of the variances can fall while the hardest comparison's does not.
        var isBetter = _search.Goal.Units is null ? _adaptive.Cost < even.Cost : _adaptive.Hardest.Value < even.Hardest.Value;
        return _adaptive.Against(even).IsWorthwhile && isBetter ? _adaptive : even;
    }

    public PlannedDesign[] Describe(IOracle? oracle)
    {
        PlannedDesign Of(SizedDesign sized, SizedDesign balanced) => sized.Describe(oracle, _unadjusted, balanced, _search.Goal);
        PlannedDesign[] targeted = _targeted is null ? [] : [Of(_targeted, EvenTwinOf(_targeted))];
        return [Of(_unadjusted, _balanced), Of(_balanced, _balanced), .. targeted, Of(_adaptive, AdaptiveTwin)];
    }

    /// <summary>Targeting and the choice of arm are both at the adaptive design's n. Null without a frame.</summary>
    public Gains? Gains(IOracle? oracle)
    {
        if (_targeted is null)
        {
            return null;
        }

        var targeted = _search.At(_targeted, _adaptive.Design.WithEqualArms());
        return new Gains(oracle!.Name, _balanced.Against(_unadjusted), targeted.Against(AdaptiveTwin), _adaptive.Against(targeted));
    }

    /// <summary>The balanced design as a simulation would set it against an adaptive one: at that one's n, and in its batches.</summary>
    private SizedDesign EvenTwinOf(SizedDesign adaptive) => _search.At(_balanced, adaptive.Design.WithEvenShares());
}
