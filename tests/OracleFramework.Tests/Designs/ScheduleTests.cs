using System.Globalization;
using System.Text.RegularExpressions;
using OracleFramework.Designs;

namespace OracleFramework.Tests.Designs;

public class ScheduleTests
{
    [Theory]
    [InlineData(false, null, 48.7, 263.4, 1687.9)]
    [InlineData(true, 0.5, 140.6, 604.9, 1254.5)]
    [InlineData(true, 1.0, 45.9, 277.5, 1676.6)]
    public void The_papers_schedules_have_their_known_sizes(bool hasCovariates, double? beta, double first, double second, double third)
    {
        var sizes = new Design(2000, hasCovariates, new DesignOptions { Preset = "paper", Beta = beta }).BatchSizes;
        Assert.All(sizes.Zip([first, second, third]), pair => Assert.Equal(pair.Second, pair.First, 0.65));
    }

    [Fact]
    public void Any_schedule_sums_to_n_or_is_refused_with_the_least_n_that_works()
    {
        var random = new RandomSource(1, "test");
        var refusals = 0;
        for (var trial = 0; trial < 300; trial++)
        {
            var (n, hasCovariates) = (1 + (int)Math.Pow(10, 4 * random.NextDouble()), trial % 2 == 0);
            var options = new DesignOptions
            {
                Batches = 1 + random.NextInt(7),
                Schedule = DesignOptions.Schedules[trial % 3],
                Beta = 0.05 + (0.95 * random.NextDouble()),
            };
            try
            {
                var design = new Design(n, hasCovariates, options);
                Assert.Equal((n, options.Batches), (design.BatchSizes.Sum(), design.BatchSizes.Count));
                Assert.Equal(design.BatchSizes, new Design(n, hasCovariates, design.Options).BatchSizes);
            }
            catch (InputException error)
            {
                var least = int.Parse(Regex.Match(error.Message, @"least n that works is (\d+)").Groups[1].Value, CultureInfo.InvariantCulture);
                Assert.Equal(least, new Design(least, hasCovariates, options).N);
                Assert.Throws<InputException>(() => new Design(least - 1, hasCovariates, options));
                refusals++;
            }
        }

        Assert.InRange(refusals, 30, 270);
    }

    [Fact]
    public void Wrong_settings_are_refused_by_name()
    {
        string Refusal(DesignOptions options) => Given.Refusal(() => new Design(100, true, options));
        Assert.Contains("sum to 90, but n is 100", Refusal(new DesignOptions { BatchSizes = [40, 50] }));
        Assert.Contains("at least 8", Refusal(new DesignOptions { BatchSizes = [2, 98] }));
        Assert.Contains("floor", Refusal(new DesignOptions { Floor = 0.6 }));
        Assert.Contains("default, paper", Refusal(new DesignOptions { Preset = "best" }));
    }
}
