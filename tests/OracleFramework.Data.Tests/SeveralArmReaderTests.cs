namespace OracleFramework.Data.Tests;

public sealed class SeveralArmReaderTests
{
    private const string Doses = "dose,y,cured,visits,w,propensity_10\n10,1,well,2,1,0.3\nnone,,ill,,0,0.3\n5,3,well,4,2,0.3\n";

    private static readonly TrialColumns _columns = new()
    {
        Treatment = "dose",
        Control = "none",
        Outcome = "y",
    };

    [Fact]
    public void The_control_comes_first_and_each_arm_gets_its_own_probabilities()
    {
        var given = new Dictionary<string, string> { ["10"] = "propensity_10", ["None"] = "50%", ["5.0"] = "0.2" };
        var file = Trial(Doses, _columns with { ArmPropensities = given });

        Assert.Equal(["none", "5", "10"], file.Data.ArmNames);
        Assert.Equal([2, 0, 1], file.Data.Arms.ToArray());
        Assert.Equal([0.5, 0.2, 0.3], file.Data.ArmProbabilities.Select(column => column.Span[0]));
        Assert.Empty(file.Notices);
        Assert.Equal("unused-propensity", Assert.Single(Trial(Doses, _columns).Notices).Code);
    }

    [Fact]
    public void A_history_leaves_out_the_arms_that_are_not_compared()
    {
        using var stream = new MemoryStream(System.Text.Encoding.UTF8.GetBytes(Doses + "none,7,ill,1,1,0.3\n"));
        var file = HistoryReader.Read(stream, "history.csv", new HistoryColumns { Outcome = "y", Treatment = "dose", Treated = "10", Control = "none" });

        Assert.Equal([1, 0], file.History.Arms.ToArray());
        Assert.Equal([1, 7], file.History.Outcomes.ToArray());
        Assert.Equal(2, file.Notices.Single(notice => notice.Code == "history-rows-unused").Facts["count"]);
    }

    [Fact]
    public void Probabilities_that_do_not_fit_the_arms_are_refused()
    {
        static TrialColumns With(params string[] arms) => _columns with { ArmPropensities = arms.ToDictionary(arm => arm, _ => "0.3") };
        Refused(() => Trial(Doses, _columns with { Propensity = "0.5" }), "for each arm");
        Refused(() => Trial(Doses, With("none", "5")), "'10' has no propensity");
        Refused(() => Trial(Doses, With("none", "5", "5.0")), "'5' has two");
        Refused(() => Trial(Doses, With("none", "5", "10") with { Treated = "5" }), "'10', which is not a compared arm");
    }

    [Fact]
    public void Spellings_of_two_arms_and_too_many_values_are_not_taken_for_arms()
    {
        Refused(() => Trial("dose,y\nyes,1\nno,2\nTRUE,3\n", _columns with { Control = "no" }), "Name both");
        Refused(() => Trial("dose,y\n" + Lines(21, row => $"{row},1"), _columns with { Control = "0" }), "at most 20 arms");
    }

    [Fact]
    public void Outcomes_denominators_and_weights_are_read_and_checked()
    {
        var columns = _columns with { OtherOutcomes = ["cured"], Success = "well", Per = "visits", Weights = "w", BlankIsZero = true };
        var data = Trial(Doses, columns).Data;

        Assert.Equal([1, 0, 3], data.Outcomes.ToArray());
        Assert.Equal([1, 0, 1], Assert.Single(data.OtherOutcomes).Numbers.ToArray());
        Assert.Equal([2, 0, 4], data.Per.Numbers.ToArray());
        Assert.Equal([1, 0, 2], data.Weights.ToArray());
        Refused(() => Trial(Doses + "5,1,ill,1,-2,0.3\n", columns), "line 5", "weight of 0 or more");
        Refused(() => Trial(Doses + "5,1,ill,1,,0.3\n", columns), "line 5", "missing");
        Refused(() => Trial(Doses, columns with { Success = "fine" }), "none of the outcomes");
        Refused(() => Trial(Doses, columns with { OtherOutcomes = ["Y"] }), "named twice");
        Refused(() => Trial(Doses, columns with { Per = "y" }), "denominator cannot be");
        Refused(() => Trial(Doses, columns with { Covariates = ["cured"] }), "cannot also be a covariate");
    }
}
