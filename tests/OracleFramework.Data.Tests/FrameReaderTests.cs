namespace OracleFramework.Data.Tests;

public sealed class FrameReaderTests
{
    private const string Frame = "arm,y,enrolment,history_mean\n1,2,0.5,1\n,,0.25,2\n0,,1,3\n";

    private static readonly TrialColumns _columns = new()
    {
        Treatment = "arm",
        Outcome = "y",
        Propensity = "0.5",
        Enrolment = "enrolment",
        Covariates = ["history_mean"],
    };

    [Fact]
    public void Rows_without_an_arm_stay_as_candidates_and_get_no_zero()
    {
        var file = Trial(Frame, _columns with { BlankIsZero = true });
        Assert.Equal([true, false, true], file.Data.Enrolled.ToArray());
        Assert.Equal([0.5, 0.25, 1], file.Data.Enrolment.ToArray());
        Assert.Equal([2, double.NaN, 0], file.Data.Outcomes.ToArray());
        Assert.Equal(1, Convert.ToInt32(Assert.Single(file.Notices).Facts["count"], null));
    }

    [Fact]
    public void An_exports_unused_columns_are_pointed_out() =>
        Assert.Equal(
            ["rows-without-arm", "unused-enrolment", "unused-history"],
            Trial(Frame, _columns with { Enrolment = null, Covariates = [] }).Notices.Select(notice => notice.Code)
        );

    [Theory]
    [InlineData(",7,0.5,1", "not enrolled")]
    [InlineData(",,1,1", "declined")]
    [InlineData(",,0,1", "above 0")]
    [InlineData("1,1,,1", "missing")]
    public void A_faulty_candidate_is_named_by_its_line(string row, string fault) => Refused(() => Trial($"{Frame}{row}\n", _columns), "line 5", fault);

    [Fact]
    public void No_arm_of_a_frame_can_be_left_out() =>
        Refused(() => Trial($"{Frame}2,1,0.5,1\n", _columns with { Treated = "1", Control = "0" }), "no candidate can be left out");
}
