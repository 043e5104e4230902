using OracleFramework.Hosting;

namespace OracleFramework.Experiments.Stress;

/// <summary>Live experiments with no effect, each looked at 20 times before its end.</summary>
/// <param name="HasCovariates">Which design ran.</param>
/// <param name="Arms">Its number of arms.</param>
/// <param name="Experiments">How many ran.</param>
/// <param name="InterimErrors">Those in which some interim look found a clear effect, by its adjusted p-value.</param>
/// <param name="OrdinaryErrors">Those in which an ordinary interval would have.</param>
internal sealed record LookStudy(bool HasCovariates, int Arms, int Experiments, int InterimErrors, int OrdinaryErrors)
{
    private const int Looks = 20;
    private const int StepInArm = 15;
    private const double OrdinaryCritical = 1.96;

    public static LookStudy Run(string folder, int experiments, bool hasCovariates, int arms = 2)
    {
        var step = StepInArm * arms;
        var errors = new (bool Interim, bool Ordinary)[experiments];
        new RunContext().For(experiments, index =>
        {
            var subjects = new Subjects((Looks + 1) * step, hasCovariates, seed: index, effect: 0, arms);
            var settings = subjects.Settings(2 * step, 5 * step, 14 * step) with { AutoAdvance = true };
            using var experiment = LiveExperiment.Create(Path.Combine(folder, $"{index}.db"), settings, BuiltInOracles.Registry, index);
            for (var look = 0; look < Looks; look++)
            {
                subjects.Record(experiment, look * step, step);
                var estimate = experiment.Estimate(context: new RunContext { Threads = 1 });
                Check.That(estimate.Interim, "an early look is labelled as interim");
                errors[index].Interim |= estimate.Effect.Comparisons.Any(own => own.AdjustedPValue < 1 - own.Level);
                errors[index].Ordinary |= estimate.Effect.Comparisons.Any(own => Math.Abs(own.Estimate) > OrdinaryCritical * own.StandardError);
            }
        });
        return new LookStudy(hasCovariates, arms, experiments, errors.Count(error => error.Interim), errors.Count(error => error.Ordinary));
    }
}
