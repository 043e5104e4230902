namespace OracleFramework.Experiments.Tests;

public sealed class InterimCoverageTests : StoreTest
{
    /// <summary>The long study finds rates of about 1.5% and 24%. At the second, 3 errors or fewer in 60 has a chance of about 1 in 10,000.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Twenty_looks_under_the_null_err_in_at_most_five_percent_where_the_ordinary_interval_does_not(bool hasCovariates)
    {
        var study = LookStudy.Run(Folder.Root, 60, hasCovariates);
        Assert.InRange(study.InterimErrors, 0, 3);
        Assert.InRange(study.OrdinaryErrors, 4, 60);
    }
}
