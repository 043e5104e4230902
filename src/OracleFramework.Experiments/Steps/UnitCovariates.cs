using System.Globalization;
using OracleFramework.Experiments.State;
using OracleFramework.Experiments.Storage;

namespace OracleFramework.Experiments.Steps;

/// <summary>Brings callers' covariates into the form in which they are stored.</summary>
internal static class UnitCovariates
{
    /// <summary>One unit from named values. Names that are not covariates are ignored.</summary>
    public static Covariates FromValues(ExperimentSettings settings, IReadOnlyDictionary<string, object?>? values) =>
        settings.Covariates.Count == 0
            ? Covariates.None(1)
            : new Covariates(
                settings.Covariates.Select(name =>
                    values is not null && values.TryGetValue(name, out var value)
                        ? Column(name, value, settings.Categorical.Contains(name))
                        : throw Absent(name)
                )
            );

    /// <summary>The experiment's columns, in its order, with levels as its store compares them.</summary>
    public static Covariates Select(ExperimentSettings settings, CategoryRule rule, Covariates? given, int rows)
    {
        if (given is not null && given.Rows != rows)
        {
            throw new InputException($"There are {rows} ids but {given.Rows} rows of covariates; give one row for each id.");
        }

        return settings.Covariates.Count == 0
            ? Covariates.None(rows)
            : new Covariates(settings.Covariates.Select(name => UnderRule(rule.Spellings(given?[name] ?? throw Absent(name)), rule)));
    }

    public static void RequireKinds(Ledger ledger, Covariates units)
    {
        foreach (var (stored, given) in ledger.Covariates.Zip(units.Columns))
        {
            if (stored.IsText == !given.IsText && !IsEmpty(given))
            {
                var (was, now) = given.IsText ? ("numbers", "text") : ("categories", "numbers");
                throw new InputException(
                    $"Covariate {UserText.Show(stored.Name)} holds {was} in this experiment, but is now given as {now}. Give it as {was}."
                );
            }
        }
    }

    public static bool IsEmpty(CovariateColumn column) => Enumerable.Range(0, column.Count).All(column.IsMissing);

    private static InputException Absent(string name) =>
        new($"Covariate {UserText.Show(name)} is needed. Give it for every unit, as null if it is missing.");

    private static CovariateColumn Column(string name, object? value, bool categorical) =>
        value switch
        {
            null or double.NaN or float.NaN => CovariateColumn.Numeric(name, new[] { double.NaN }),
            string or char or Enum => CovariateColumn.Text(name, [value.ToString()]),
            bool or byte or sbyte or short or ushort or int or uint or long or ulong or float or double or decimal => categorical
                ? CovariateColumn.Text(name, [Convert.ToString(value, CultureInfo.InvariantCulture)])
                : CovariateColumn.Numeric(name, new[] { Convert.ToDouble(value, CultureInfo.InvariantCulture) }),
            _ => throw new InputException(
                $"Covariate {UserText.Show(name)} is a {value.GetType().Name}. Give a number, a bool, a string, an enum or null."
            ),
        };

    private static CovariateColumn UnderRule(CovariateColumn column, CategoryRule rule)
    {
        if (!column.IsText)
        {
            return column;
        }

        if (column.Levels.FirstOrDefault(level => !UserText.IsStorable(level)) is { } invalid)
        {
            throw new InputException(
                $"Covariate {UserText.Show(column.Name)} has the value {UserText.Show(invalid)}, which is not valid text. Remove its NUL or broken character."
            );
        }

        var labels = new OrderedDictionary<string, string>(StringComparer.Ordinal);
        var codes = new int[column.Levels.Count];
        for (var code = 0; code < codes.Length; code++)
        {
            var spelling = SpellingToStore(column.Levels[code], column.Labels[code].Trim(), rule);
            var level = rule.LevelOf(spelling);
            codes[code] = -1;
            if (level.Length > 0)
            {
                labels.TryAdd(level, spelling, out codes[code]);
            }
        }

        var rows = Array.ConvertAll(column.Codes.ToArray(), code => code < 0 ? -1 : codes[code]);
        return CovariateColumn.Text(column.Name, rows, [.. labels.Keys], [.. labels.Values]).Exact();
    }

    /// <summary>The store holds one text for a value, so it keeps the label only if the level can be recovered from it.</summary>
    private static string SpellingToStore(string level, string label, CategoryRule rule)
    {
        var recovered = rule.LevelOf(label);
        return UserText.IsStorable(label) && (recovered == level || recovered == rule.LevelOf(level)) ? label : level.Trim();
    }
}
