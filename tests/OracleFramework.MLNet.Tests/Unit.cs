using Microsoft.ML.Data;

namespace OracleFramework.MLNet.Tests;

/// <summary>A synthetic unit of a trial whose effect is 2.</summary>
public sealed class Unit
{
    public float Dose { get; set; }

    public int Age { get; set; }

    public string Site { get; set; }

    [VectorType(2)]
    public float[] Features { get; set; }

    public bool Treated { get; set; }

    public float Label { get; set; }

    public static Unit[] Draw(int count)
    {
        var random = new RandomSource(1, "units");
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(row =>
                {
                    var unit = new Unit
                    {
                        Dose = (float)random.NextDouble(),
                        Age = 20 + random.NextInt(50),
                        Site = row % 3 == 0 ? "north" : "south",
                        Features = [(float)random.NextNormal(), (float)random.NextNormal()],
                        Treated = random.NextDouble() < 0.5,
                    };
                    unit.Label = (float)(
                        (4 * unit.Dose)
                        + (row % 3 == 0 ? 3 : 0)
                        + unit.Features[1]
                        + (unit.Treated ? 2 : 0)
                        + ((0.2 + unit.Dose) * random.NextNormal())
                    );
                    return unit;
                }),
        ];
    }

    /// <summary>Dose, Age, Site and Features, built without the code under test.</summary>
    public static Covariates CovariatesOf(Unit[] units) =>
        new(
            CovariateColumn.Numeric("Dose", Array.ConvertAll(units, unit => (double)unit.Dose)),
            CovariateColumn.Numeric("Age", Array.ConvertAll(units, unit => (double)unit.Age)),
            CovariateColumn.Text("Site", units.Select(unit => unit.Site)),
            CovariateColumn.Numeric("Features[0]", Array.ConvertAll(units, unit => (double)unit.Features[0])),
            CovariateColumn.Numeric("Features[1]", Array.ConvertAll(units, unit => (double)unit.Features[1]))
        );

    public static double[] LabelsOf(Unit[] units) => Array.ConvertAll(units, unit => (double)unit.Label);
}
