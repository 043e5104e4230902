using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace OracleFramework.MLNet;

/// <summary>Reads a trial from a view, in one pass and with every row kept.</summary>
internal static class TrialViewReader
{
    public static TrialData Read(IDataView data, TrialViewColumns names, CancellationToken cancellation)
    {
        Check(names);
        RequireValues(data.Schema, names.Treatment);
        RequireValues(data.Schema, names.By);
        WantedColumn[] roles =
        [
            .. new[] { names.Treatment, names.Group, names.Batch, names.Cluster, names.Block, names.Id, names.By }
                .OfType<string>()
                .Select(name => data.Schema.Scalar(name, Reading.Label)),
            .. new[] { names.Outcome, names.Per, names.Weights, names.Propensity, names.Enrolment }
                .OfType<string>()
                .Concat([.. names.OtherOutcomes, .. names.ArmPropensities.Values])
                .Select(name => data.Schema.Scalar(name, Reading.Number)),
        ];
        var read = data.Read([.. roles, .. names.Covariates.Select(name => new WantedColumn(data.Schema.Find(name)))], cancellation);
        CovariateColumn Role(string name, Reading reading) =>
            read[Array.FindIndex(roles, role => role.Column.Name == name && role.Reading == reading)][0];
        CovariateColumn Labels(string name) => Complete(Role(name, Reading.Label));
        ReadOnlyMemory<double> Numbers(string name) => Role(name, Reading.Number).AsNumbers();

        var arms = new ViewArms(names.Enrolment is null ? Labels(names.Treatment) : Role(names.Treatment, Reading.Label), names);
        var enrolled = Array.ConvertAll(arms.Assigned, arm => arm >= 0);
        ReadOnlyMemory<double> Common(double value) => Enumerable.Repeat(value, enrolled.Length).ToArray();
        CovariateColumn Measure(string name) => CovariateColumn.Numeric(name, Outcomes(Numbers(name), names.BlankIsZero, enrolled));
        var hasSeveralArms = arms.Names.Length > 2;
        return new TrialData
        {
            Treated = hasSeveralArms ? null : Array.ConvertAll(arms.Assigned, arm => arm == 1),
            Arms = hasSeveralArms ? arms.Assigned : null,
            ArmNames = arms.Names,
            ArmProbabilities = arms.InOrder([
                .. names.ArmPropensities.Select(arm => (arm.Key, Numbers(arm.Value))),
                .. names.CommonArmPropensities.Select(arm => (arm.Key, Common(arm.Value))),
            ]),
            Outcomes = Outcomes(Numbers(names.Outcome), names.BlankIsZero, enrolled),
            OutcomeName = names.Outcome,
            OtherOutcomes = [.. names.OtherOutcomes.Select(Measure)],
            Per = names.Per is null ? null : Measure(names.Per),
            Weights = names.Weights is null ? default : Numbers(names.Weights),
            Covariates = names.Covariates.Count == 0 ? null : new Covariates(read.Skip(roles.Length).SelectMany(slots => slots)),
            Propensities =
                names.Propensity is not null ? Numbers(names.Propensity)
                : names.CommonPropensity is { } common ? Common(common)
                : default,
            Enrolment = names.Enrolment is null ? default : Numbers(names.Enrolment),
            Enrolled = names.Enrolment is null ? default : enrolled,
            Groups = names.Group is null ? default : Ranks(Labels(names.Group)),
            Batches = names.Batch is null ? default : Batches(Labels(names.Batch)),
            Clusters = names.Cluster is null ? default : Ranks(Labels(names.Cluster)),
            Blocks = names.Block is null ? default : Ranks(Labels(names.Block)),
            Ids = names.Id is null ? null : Ids(Labels(names.Id).Exact()),
            Subgroups = names.By is null ? null : Role(names.By, Reading.Label),
        };
    }

    private static void Check(TrialViewColumns names)
    {
        string[] outcomes = [names.Outcome, .. names.OtherOutcomes];
        if (new[] { names.Per, names.Weights }.FirstOrDefault(name => outcomes.Contains(name) || name == names.Treatment) is { } shared)
        {
            throw new InputException($"'{shared}' is the outcome or the treatment, so it cannot be the denominator or the weights.");
        }

        if (names.Covariates.FirstOrDefault(name => outcomes.Contains(name) || name == names.Treatment) is { } leak)
        {
            throw new InputException($"'{leak}' is the outcome or the treatment, so it cannot be a covariate.");
        }

        if (outcomes.Contains(names.Treatment))
        {
            throw new InputException($"'{names.Treatment}' cannot be both the outcome and the treatment.");
        }

        if (names is { Propensity: not null, CommonPropensity: not null })
        {
            throw new InputException("Give Propensity or CommonPropensity, not both.");
        }
    }

    /// <summary>ML.NET shows a bare key from 0 in its loaders and from 1 in its predictions, so a name for it could mean its neighbour.</summary>
    private static void RequireValues(DataViewSchema schema, string? name)
    {
        if (name is not null && schema.Find(name) is { Type: KeyDataViewType } column && KeyValues.TypeOf(column) is null)
        {
            throw new InputException(
                $"Column '{name}' holds keys without the values that they stand for, so its arms or subgroups cannot be named. "
                    + "Give it as numbers or text, or make its keys with MapValueToKey."
            );
        }
    }

    private static CovariateColumn Complete(CovariateColumn labels) =>
        labels.Codes.Span.IndexOf(-1) is var row and >= 0
            ? throw new InputException($"Column '{labels.Name}' is missing in row {row + 1}. Fill it in, or filter out such rows first.")
            : labels;

    /// <summary>Numbers the labels from 1 in sorted order, so that the order of the rows does not choose them.</summary>
    private static int[] Ranks(CovariateColumn labels)
    {
        var ranks = labels.Levels.Order(StringComparer.Ordinal).Index().ToDictionary(level => level.Item, level => level.Index + 1);
        return Array.ConvertAll(labels.Codes.ToArray(), code => ranks[labels.Levels[code]]);
    }

    /// <summary>Whole numbers are kept, since they give the batches' order in time.</summary>
    private static int[] Batches(CovariateColumn labels)
    {
        int?[] numbers = [.. labels.Levels.Select(level => int.TryParse(level, CultureInfo.InvariantCulture, out var number) ? number : (int?)null)];
        var areNumbers = !numbers.Contains(null) && numbers.Distinct().Count() == numbers.Length;
        return areNumbers ? Array.ConvertAll(labels.Codes.ToArray(), code => numbers[code]!.Value) : Ranks(labels);
    }

    private static ReadOnlyMemory<double> Outcomes(ReadOnlyMemory<double> outcomes, bool blankIsZero, bool[] enrolled) =>
        blankIsZero ? outcomes.ToArray().Select((outcome, row) => double.IsNaN(outcome) && enrolled[row] ? 0 : outcome).ToArray() : outcomes;

    private static string[] Ids(CovariateColumn ids) => Array.ConvertAll(ids.Codes.ToArray(), code => ids.Levels[code]);
}
