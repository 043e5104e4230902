using System.Text;
using Microsoft.Extensions.Configuration;
using OracleFramework.Oracles;

namespace OracleFramework.Tests.Oracles;

public class OracleConfigurationTests
{
    [Theory]
    [InlineData("\"KNN : k = 30\"", "knn:k=30")]
    [InlineData("{ \"name\": \"knn\", \"k\": 30 }", "knn:k=30")]
    [InlineData("{ \"mean\": \"linear\", \"variance\": { \"name\": \"kernel\", \"bandwidth\": 0.5 } }", "linear/kernel:bandwidth=0.5")]
    public void Each_form_of_configuration_names_the_same_oracle_as_its_text(string json, string text) =>
        Assert.Equal(text, Given.Registry.Create(Section(json)).Name);

    [Theory]
    [InlineData("nearest", "Valid oracles: constant, strata, linear, knn")]
    [InlineData("knn:n=3", "Valid options: k")]
    [InlineData("knn:k=0", "whole number from 1 to 1000000")]
    [InlineData("knn:k=2.5", "whole number")]
    [InlineData("kernel:bandwidth=NaN", "must be a number")]
    [InlineData("knn:k", "NAME:key=value")]
    [InlineData("knn:k=3:k=4", "set twice")]
    [InlineData("constant:k=3", "It takes none")]
    [InlineData("knn/knn/knn", "MEAN/VARIANCE")]
    public void A_wrong_spec_is_refused_with_the_valid_choices(string spec, string expected) =>
        Assert.Contains(expected, Given.Refusal(() => Given.Oracle(spec)));

    [Theory]
    [InlineData("{ \"k\": 30 }", "needs a 'name'")]
    [InlineData("{ \"mean\": \"knn\" }", "'mean' and 'variance'")]
    [InlineData("{ \"name\": \"knn\", \"options\": { \"k\": 3 } }", "beside its 'name'")]
    public void A_wrong_object_is_refused(string json, string expected) =>
        Assert.Contains(expected, Given.Refusal(() => Given.Registry.Create(Section(json))));

    [Fact]
    public void A_pair_uses_one_learner_for_the_mean_and_the_other_for_the_variance()
    {
        var trial = Given.Trial("smooth-1d", 300);
        var pair = Given.Oracle("knn:k=9/constant").Train(trial.Covariates, trial.Outcomes);
        Assert.Equal(
            Given.Oracle("knn:k=9").Train(trial.Covariates, trial.Outcomes).PredictMean(trial.Covariates),
            pair.PredictMean(trial.Covariates)
        );
        Assert.Single(pair.PredictSd(trial.Covariates).Distinct());
    }

    [Theory]
    [InlineData(double.NaN, 1, "mean")]
    [InlineData(0, -1, "sd")]
    public void An_oracle_that_breaks_its_contract_is_named(double mean, double sd, string part)
    {
        var trial = Given.Trial("smooth-1d", 20);
        var model = new FunctionOracle(_ => (_ => mean, _ => sd)).Train(trial.Covariates, trial.Outcomes);
        var error = Assert.Throws<OracleException>(() => (model.PredictMean(trial.Covariates), model.PredictSd(trial.Covariates)));
        Assert.Contains("'function'", error.Message);
        Assert.Contains($"as the {part} of row 1", error.Message);
    }

    private static IConfiguration Section(string json) =>
        new ConfigurationBuilder().AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes($"{{ \"oracle\": {json} }}"))).Build().GetSection("oracle");
}
