using OracleFramework.Data;

namespace OracleFramework.Calibration;

/// <summary>A public trial, with the units that a study of it enrols and the rows that it can spare as history.</summary>
internal sealed record RealTrial(string Name, TrialColumns Columns, int N, int? HistorySize = null)
{
    /// <summary>Each enrols about a fifth of its rows.</summary>
    public static RealTrial[] All { get; } =
    [
        new("charity", Of("treatment", "amount", "hpa,freq,years,mrm2,female,couple,red,median_income"), N: 10_000, HistorySize: 10_000),
        new("rand_hie", Of("free", "outpatient", RandCovariates) with { Block = "site", Cluster = "family" }, N: 1000, HistorySize: 2000),
        new("bruhn2016", Of("treatment", "outcome.test.score", BruhnCovariates) with { Cluster = "school" }, N: 3500, HistorySize: 3500),
        new("black_politicians", Of("treat_out", "responded", PoliticianCovariates), N: 1000, HistorySize: 2000),
        new("thornton_hiv", Of("any", "got", "distvct,age,hiv2004"), N: 550),
        new("opt", Of("Group", "V5.PD.avg", "Clinic,Age,Black,Education,BMI,Use.Tob,BL.PD.avg,BL.CAL.avg"), N: 130),
        new("nsw_mixtape", Of("treat", "re78", "age,educ,black,hisp,marr,nodegree,re74,re75"), N: 100),
    ];

    private static string RandCovariates => "age,female,family_size,income,education,insured,health,pain,worry,hospital,prior_visits,prior_spending";

    private static string BruhnCovariates =>
        "is.female,mother.attended.secondary.school,father.attened.secondary.school,failed.at.least.one.school.year,family.receives.cash.transfer,"
        + "has.computer.with.internet.at.home,is.unemployed,has.some.form.of.income,saves.money.for.future.purchases,intention.to.save.index,"
        + "makes.list.of.expenses.every.month,negotiates.prices.or.payment.methods,financial.autonomy.index";

    private static string PoliticianCovariates =>
        "leg_black,totalpop,medianhhincom,black_medianhh,white_medianhh,blackpercent,statessquireindex,nonblacknonwhite,urbanpercent,"
        + "leg_senator,leg_democrat,south";

    public TrialData Read(string folder) => TrialReader.Read(Path.Combine(folder, $"{Name}.csv"), Columns).Data;

    private static TrialColumns Of(string treatment, string outcome, string covariates) =>
        new() { Treatment = treatment, Outcome = outcome, Covariates = covariates.Split(',') };
}
