using OracleFramework.Oracles;
using OracleFramework.Oracles.Persistence;

namespace OracleFramework.Designs;

/// <summary>One fit to the rows of all arms, with the arm as a further covariate, so that what the arms share is learned from every row.</summary>
/// <param name="Model">The fit. Its last covariates mark each arm but the control.</param>
/// <param name="Arms">The arms that it tells apart; 1 if the rows' arms are unknown.</param>
internal sealed record PooledModel(FittedOracle Model, int Arms) : ISavable
{
    public static OracleTask TaskOf(Trial rows, RunContext context)
    {
        var marks = rows.TreatedArms.Select(arm =>
            CovariateColumn.Numeric(rows.Covariates!.UnusedName($"({Arm.Name(arm)})"), Array.ConvertAll(rows.Arms.ToArray(), own => own == arm ? 1.0 : 0))
        );
        return new OracleTask(new Covariates([.. rows.Covariates!.Columns, .. marks]), rows.Outcomes, context);
    }

    public static PooledModel FromState(ModelState state, OracleRegistry registry) =>
        new(FittedOracle.FromState(state.Child("model"), registry), state.Integers("arms")[0]);

    public ArmColumns Sds(Covariates units, RunContext? context) => ArmColumns.Of(Arms, arm => Model.PredictSd(InArm(units, arm), context));

    public ArmColumns Means(Covariates units, RunContext? context) => ArmColumns.Of(Arms, arm => Model.PredictMean(InArm(units, arm), context));

    public ModelState ToState() => new ModelState("pooled-model").Set("model", Model.ToState()).SetIntegers("arms", Arms);

    private Covariates InArm(Covariates units, int arm)
    {
        var marks = Model
            .Covariates.TakeLast(Arms - 1)
            .Select((mark, index) => CovariateColumn.Numeric(mark.Name, Enumerable.Repeat(index + 1 == arm ? 1.0 : 0, units.Rows).ToArray()));
        return new Covariates([.. units.Columns, .. marks]);
    }
}
