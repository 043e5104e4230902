using System.Globalization;
using System.Text.Json.Nodes;

namespace OracleFramework.Cli.Tests;

internal static class Samples
{
    public const string Columns = "--treatment arm --outcome outcome --covariates x1,x2";

    /// <summary>A synthetic trial of 500 units from smooth-2d, whose true effect is 1.5.</summary>
    public static string Trial { get; } = Repository.PathOf("samples/data/trial.csv");

    public static TheoryData<string> StudyKinds => ["simulate", "rates", "replay"];

    /// <summary>A quick study, as a line and the arguments to follow it.</summary>
    public static (string Line, string[] Data) Study(string kind) =>
        kind switch
        {
            "simulate" => ("simulate --scenario two-strata --oracle strata,linear --n 200 --replications 9 --seed 5", []),
            "rates" => ("rates --scenario smooth-1d --oracle strata --sizes 32,64,128,256 --replications 9 --seed 5", []),
            _ => ($"replay {Columns} --oracle linear --replications 9 --seed 5", [Trial]),
        };

    public static double Number(this JsonNode json, string name) => (double)json[name];

    public static void HasKeys(this JsonNode json, string names) => Assert.Empty(names.Split(' ').Except(json.AsObject().Select(pair => pair.Key)));

    /// <summary>The JSON without the times to fit, which alone differ between runs.</summary>
    public static string Timeless(string json) =>
        string.Join('\n', json.Split('\n').Where(line => !line.Contains("fitSeconds", StringComparison.Ordinal)));

    /// <summary>A column of a CSV file of numbers, with NaN for an empty cell.</summary>
    public static double[] Column(string path, string name)
    {
        var rows = File.ReadAllLines(path).Select(line => line.Split(',')).ToArray();
        var position = Array.IndexOf(rows[0], name);
        return [.. rows.Skip(1).Select(row => row[position] == "" ? double.NaN : double.Parse(row[position], CultureInfo.InvariantCulture))];
    }
}
