namespace OracleFramework.Experiments.Storage;

/// <summary>The tables of a new store. Each but <c>totals</c> is a <see cref="Log"/>.</summary>
internal static class Schema
{
    /// <summary>With a frame, the covariates are the frame's columns and not the units'.</summary>
    public static string Of(int covariates, int arms, bool hasFrame)
    {
        var ofUnit = Numbered("p", 0, ProbabilitiesOfUnit(arms), " REAL NOT NULL") + Numbered("x", 1, hasFrame ? 0 : covariates, "");
        (string Name, string Columns)[] always =
        [
            ("settings", "json TEXT NOT NULL, seed INTEGER NOT NULL"),
            ("policies", "outcomes_used INTEGER NOT NULL, notes TEXT NOT NULL, state BLOB NOT NULL"),
            ("units", $"id TEXT NOT NULL, arm INTEGER NOT NULL, propensity REAL NOT NULL, batch INTEGER NOT NULL, \"group\" INTEGER NOT NULL{ofUnit}"),
            ("outcomes", "unit INTEGER NOT NULL, value REAL NOT NULL, unix_time INTEGER NOT NULL"),
        ];
        (string Name, string Columns)[] ofFrame =
        [
            ("categories", "covariate INTEGER NOT NULL, label TEXT NOT NULL"),
            ("frame", $"ids BLOB NOT NULL{Numbered("x", 1, covariates, " BLOB NOT NULL")}"),
            ("draws", $"arms BLOB NOT NULL, groups BLOB NOT NULL, enrolment BLOB NOT NULL{Numbered("p", 0, arms, " BLOB NOT NULL")}"),
        ];
        var logs = always
            .Concat(hasFrame ? ofFrame : [])
            .Select(table => $"CREATE TABLE {table.Name} (number INTEGER PRIMARY KEY, {table.Columns}); INSERT INTO totals VALUES ('{table.Name}', 0, 0);");
        return $"CREATE TABLE totals (name TEXT NOT NULL, length INTEGER NOT NULL, checksum INTEGER NOT NULL); {string.Join(' ', logs)}";
    }

    /// <summary>Of two arms, a unit's propensity says all.</summary>
    public static int ProbabilitiesOfUnit(int arms) => arms > State.ArmForms.Two ? arms : 0;

    private static string Numbered(string prefix, int first, int count, string type) =>
        string.Concat(Enumerable.Range(first, count).Select(number => $", {prefix}{number}{type}"));
}
