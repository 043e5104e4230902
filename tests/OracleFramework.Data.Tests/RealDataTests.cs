namespace OracleFramework.Data.Tests;

public sealed class RealDataTests
{
    [Theory]
    [InlineData("nsw_mixtape.csv", "treat", "re78", "age,educ,black,hisp,marr,nodegree,re74,re75", "", 1794.342, 3)]
    [InlineData("thornton_hiv.csv", "any", "got", "distvct,age,hiv2004", "", 0.450552, 6)]
    [InlineData("black_politicians.csv", "treat_out", "responded", null, "", -0.266129, 6)]
    [InlineData("opt.csv", "Group", "V5.PD.avg", "Clinic,Age,Black,Education,BMI,Use.Tob,BL.PD.avg,BL.CAL.avg", "Clinic,Education", -0.381749, 6)]
    [InlineData("bruhn2016.csv", "treatment", "outcome.test.score", null, "", 4.329958, 6)]
    public void A_real_trial_gives_the_reference_difference(
        string name,
        string treatment,
        string outcome,
        string? covariates,
        string text,
        double difference,
        int digits
    )
    {
        var path = Repository.RealData(name);
        var names = covariates?.Split(',')
            ?? [.. File.ReadLines(path).First().Split(',').Select(column => column.Trim('"')).Except([treatment, outcome, "rownames", "school"])];
        var data = TrialReader
            .Read(
                path,
                new()
                {
                    Treatment = treatment,
                    Outcome = outcome,
                    Covariates = names,
                }
            )
            .Data;
        var arms = data
            .Treated.ToArray()
            .Zip(data.Outcomes.ToArray())
            .Where(row => !double.IsNaN(row.Second))
            .ToLookup(row => row.First, row => row.Second);
        Assert.Equal(difference, arms[true].Average() - arms[false].Average(), digits);
        Assert.Equal(text, string.Join(',', data.Covariates.Columns.Where(column => column.IsText).Select(column => column.Name)));
    }

    [Fact]
    public void Diamonds_has_its_known_levels()
    {
        var file = TrainingReader.Read(
            Repository.RealData("diamonds.csv"),
            new() { Outcome = "price", Covariates = ["carat", "cut", "color", "clarity"] }
        );
        Assert.Equal(53_940, file.Outcomes.Length);
        Assert.Equal([0, 5, 7, 8], file.Covariates.Columns.Select(column => column.Levels.Count));
        Assert.Empty(file.Warnings);
    }
}
