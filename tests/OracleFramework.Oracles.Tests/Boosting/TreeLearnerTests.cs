using System.Runtime.Loader;
using OracleFramework.Hosting;
using OracleFramework.Oracles.Boosting;

namespace OracleFramework.Oracles.Tests.Boosting;

public class TreeLearnerTests
{
    private static readonly OracleRegistry Registry = BuiltInOracles.Registry;

    [Theory]
    [InlineData("lightgbm:trees=7:leaves=5:minLeaf=9:learningRate=0.25", "lightgbm (trees = 7, leaves = 5, minLeaf = 9, learningRate = 0.25)")]
    [InlineData("fastforest:trees=7:leaves=5:minLeaf=9", "fastforest (trees = 7, leaves = 5, minLeaf = 9)")]
    public void Fixed_settings_are_used(string spec, string description)
    {
        var fit = Registry.CreateLearner(spec).Fit(Tasks.Of(Tasks.Features(300, 2)));

        Assert.Equal(description, fit.Description);
        Assert.Equal(Enumerable.Repeat((2 * 5) - 1, 7), Persistence.ModelState.Of(fit.Regressor).Integers("sizes"));
    }

    [Fact]
    public void With_a_fixed_size_the_folds_are_trained_only_when_asked_for()
    {
        using var cancellation = new CancellationTokenSource();
        var task = Tasks.Of(Tasks.Features(300, 2)) with { Context = new RunContext { Cancellation = cancellation.Token } };
        var fit = Registry.CreateLearner("lightgbm:trees=7:leaves=5").Fit(task);

        cancellation.Cancel();

        Assert.Throws<OperationCanceledException>(() => fit.HeldOut);
    }

    [Theory]
    [InlineData("lightgbm:trees=100:leaves=31:minLeaf=2")]
    [InlineData("lightgbm")]
    [InlineData("fastforest:minLeaf=1")]
    public void Held_out_predictions_cannot_explain_pure_noise(string spec)
    {
        var random = new RandomSource(3, "noise");
        var task = Tasks.Of(Tasks.Features(300, 3), _ => random.NextNormal());

        Assert.True(task.MeanLoss(Registry.CreateLearner(spec).Fit(task).HeldOut.Span) > 0.95 * task.MeanLoss(new double[task.Rows]));
    }

    [Fact]
    public void Tuning_grows_the_trees_for_an_interaction()
    {
        var features = Tasks.Features(1000, 3);
        var task = Tasks.Of(features, row => features.Row(row) is [> -0.3, > -0.3, > -0.3] or [< -0.8, < 0, < 0] ? 3 : 0);
        double Loss(string spec) => task.MeanLoss(Registry.CreateLearner(spec).Fit(task).HeldOut.Span);

        Assert.True(Loss("lightgbm:trees=30") < 0.7 * Loss("lightgbm:trees=30:leaves=4"));
    }

    [Fact]
    public void Large_data_are_tuned_on_a_sample_and_fitted_better_than_small_data()
    {
        var (task, queries) = (Tasks.Of(Tasks.Features(45_000, 2), noise: 1), Tasks.Features(2000, 2, seed: 9));
        var learner = Registry.CreateLearner("lightgbm");
        var large = learner.Fit(task);
        var smallError = Tasks.SquaredError(learner.Fit(task.Head(500)).Regressor.Predict(queries), queries);

        Assert.InRange(Tasks.SquaredError(large.Regressor.Predict(queries), queries), 0, smallError / 5);
        Assert.InRange(Tasks.SquaredError(large.HeldOut, task.Features), 0, smallError / 5);
    }

    [Fact]
    public void The_definitions_declare_their_lock_and_rates_and_refuse_foreign_options()
    {
        Assert.All(["fasttree", "lightgbm", "fastforest"], name => Assert.True(Registry[name].TrainsUnderProcessLock));
        Assert.Equal(new ConvergenceRates(0.5, 0.5), Registry.Create("lightgbm").DeclaredRates(2));
        Assert.Contains("trees, leaves, minLeaf.", Assert.Throws<InputException>(() => Registry.Create("fastforest:learningRate=0.1")).Message);
    }

    [Fact]
    public void Registering_and_creating_the_oracles_loads_neither_MLNet_nor_dependency_injection()
    {
        var context = new RecordingContext();
        var hosting = context.LoadFromAssemblyName(typeof(BuiltInOracles).Assembly.GetName());
        var registry = hosting.GetType(typeof(BuiltInOracles).FullName!)!.GetProperty(nameof(BuiltInOracles.Registry))!.GetValue(null);

        Assert.Equal("lightgbm", ((OracleRegistry)registry!).Create("lightgbm").Name);
        Assert.Contains(typeof(BoostingOracles).Assembly.GetName().Name, context.Requested);
        Assert.DoesNotContain(context.Requested, name =>
            name.StartsWith("Microsoft.ML", StringComparison.Ordinal) || name.Contains("DependencyInjection")
        );
    }

    /// <summary>Loads fresh copies of the hosting and boosting assemblies, and notes what they ask for.</summary>
    private sealed class RecordingContext : AssemblyLoadContext
    {
        public List<string> Requested { get; } = [];

        protected override System.Reflection.Assembly? Load(System.Reflection.AssemblyName name)
        {
            Requested.Add(name.Name!);
            return name.Name is "OracleFramework.Hosting" or "OracleFramework.Oracles.Boosting"
                ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, $"{name.Name}.dll"))
                : null;
        }
    }
}
