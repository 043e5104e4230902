using OracleFramework.Estimation;

namespace OracleFramework.Reports.Text;

/// <summary>A line for each method among several comparisons, which names its own unless it is the only one.</summary>
internal static class MethodLines
{
    public static IEnumerable<string> Of(IReadOnlyList<EffectComparison> all)
    {
        string OfOutcome(IGrouping<string, EffectComparison> some) =>
            some.Count() == all.Count(own => own.Outcome == some.Key) ? some.Key : $"{some.Key} ({string.Join(", ", some.Select(own => own.Arm))})";
        string Subject(IEnumerable<EffectComparison> some) =>
            some.Count() == all.Count ? "" : $" for {string.Join(", ", some.GroupBy(own => own.Outcome).Select(OfOutcome))}";
        return all.GroupBy(comparison => comparison.Method).Select(same => $"Method{Subject(same)}: {same.Key}.");
    }
}
