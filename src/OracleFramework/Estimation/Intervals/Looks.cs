using MathNet.Numerics.Distributions;

namespace OracleFramework.Estimation;

/// <summary>The critical values and p-values of one look at the data, or of any number of looks.</summary>
/// <param name="Level">The confidence level.</param>
/// <param name="Information">For many looks, t·ρ² of the confidence sequence; null for a single one.</param>
internal sealed record Looks(double Level, double? Information = null)
{
    // Student's quantile function loses its digits beyond this.
    private const double LeastTail = 1e-12;

    public bool AreMany => Information is not null;

    /// <summary>ρ² = (−2 ln a + ln(1 − 2 ln a))/n makes the sequence narrowest at the planned n.</summary>
    public static Looks Many(double level, int outcomes, int plannedUnits)
    {
        var logError = Math.Log(1 - level);
        return new Looks(level, outcomes * ((-2 * logError) + Math.Log(1 - (2 * logError))) / plannedUnits);
    }

    /// <summary>For many looks, Student's quantile at the tail that the sequence's normal one has.</summary>
    public double Critical(double freedom)
    {
        if (Information is not { } information)
        {
            return Student.CriticalValue(Level, freedom);
        }

        var z = Math.Sqrt(2 * (information + 1) / information * ((0.5 * Math.Log(information + 1)) - Math.Log(1 - Level)));
        return Math.Max(z, Student.CriticalValue(1 - Math.Max(LeastTail, Student.NormalTail(z)), freedom));
    }

    /// <summary>The p-value of an estimate whose interval reaches 0 at this critical value.</summary>
    public double PValue(double critical, double freedom)
    {
        var tail = Student.TwoSidedTail(critical, freedom);
        if (Information is not { } information)
        {
            return tail;
        }

        var z = tail > 0 ? Math.Min(critical, -Normal.InvCDF(0, 1, tail / 2)) : critical;
        return Math.Min(1, Math.Sqrt(information + 1) * Math.Exp(-z * z * information / (2 * (information + 1))));
    }
}
