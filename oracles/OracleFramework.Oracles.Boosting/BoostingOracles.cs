using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Boosting;

/// <summary>Registers ML.NET's tree ensembles. ML.NET itself is loaded only when one of them is fitted.</summary>
public static class BoostingOracles
{
    /// <summary>Adds <c>fasttree</c>, <c>lightgbm</c> and <c>fastforest</c>. Their saved models load without this call.</summary>
    public static OracleRegistry AddBoosting(this OracleRegistry registry) =>
        registry
            .Add(Define("fasttree", "Gradient-boosted trees from ML.NET's FastTree.", TreeMethod.FastTree))
            .Add(Define("lightgbm", "Gradient-boosted trees from LightGBM, through ML.NET.", TreeMethod.LightGbm))
            .Add(Define("fastforest", "A random forest from ML.NET's FastForest.", TreeMethod.FastForest));

    private static OracleDefinition Define(string name, string description, TreeMethod method)
    {
        var boosts = method != TreeMethod.FastForest;
        OracleOption[] sizes =
        [
            new("trees", "The number of trees.", 1, 10_000) { IsInteger = true },
            new("leaves", "The most leaves in a tree.", 2, 4096) { IsInteger = true },
            new("minLeaf", "The fewest rows in a leaf.", 1, 1_000_000) { IsInteger = true },
        ];
        TreeLearner Learner(OptionValues values) =>
            new(
                name,
                new TreeChoices(method)
                {
                    Trees = values.WholeNumber("trees"),
                    Leaves = values.WholeNumber("leaves"),
                    MinLeaf = values.WholeNumber("minLeaf"),
                    LearningRate = boosts ? values.Number("learningRate") : null,
                }
            );
        return new OracleDefinition(name, description)
        {
            Options = boosts ? [.. sizes, new OracleOption("learningRate", "The share of each tree that is added.", 0.001, 1)] : sizes,
            CreateLearner = Learner,
            CreateOracle = values => new ResidualOracle(name, Learner(values), Learner(values)) { PrecisionWeights = true },
            DeclaredRates = ConvergenceRates.Lipschitz,
            TrainsUnderProcessLock = true,
        };
    }
}
