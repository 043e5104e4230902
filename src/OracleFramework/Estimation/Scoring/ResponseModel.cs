namespace OracleFramework.Estimation;

/// <summary>
/// r̂: each unit's chance of having an outcome. Each arm starts from its rate in the unit's batch, and a logistic model adds whichever of
/// the covariates, the probability and the large blocks predict loss. It sees no outcome's value and has few terms, so it is fitted in sample.
/// </summary>
internal sealed class ResponseModel
{
    // A needless column costs a little variance and a missing one leaves a bias, so about this many may enter by chance. Of so few, all do.
    private const double ChanceEntries = 2;
    private const int MostColumns = 12;

    // An arm's rate in a smaller batch is too noisy to use, so its overall rate stands in.
    private const int EnoughForBatchRate = 10;

    // No unit is weighted up more than ten times as much as its arm and batch are on the whole.
    private const double LeastRelativeRate = 0.1;

    private readonly Trial _trial;
    private readonly double[] _baseRates;

    private ResponseModel(Trial trial, CovariateColumn[] others)
    {
        _trial = trial;
        _baseRates = BaseRates(trial);
        CovariateColumn[] candidates =
        [
            .. trial.Covariates?.Columns ?? [],
            .. Predictors.Probabilities(trial),
            .. Predictors.LargeBlocks(trial),
            .. Predictors.Weights(trial),
            .. others,
        ];
        var tested = Array.ConvertAll(candidates, column => (Column: column, Term: ResponseTerm.Of(column), PValue: 1.0));
        Array.ForEach(Spans.AllRows(tested.Length), index => tested[index].PValue = PValue(tested[index].Term));

        var entered = tested.Where(test => test.PValue * tested.Length <= ChanceEntries).OrderBy(test => test.PValue).Take(MostColumns).ToArray();
        Predicting = [.. entered.Where(test => test.PValue * tested.Length < RandomizationChecks.AlarmLevel).Select(test => test.Column)];
        Rates = [.. _baseRates];
        for (var arm = 0; entered.Length > 0 && arm < trial.ArmCount; arm++)
        {
            Fit(AtRisk(trial.RowsOf(arm)), Array.ConvertAll(entered, test => test.Term));
        }
    }

    public double[] Rates { get; private set; }

    /// <summary>The columns that predict loss beyond doubt.</summary>
    public IReadOnlyList<CovariateColumn> Predicting { get; }

    /// <summary>The units of a kind that almost never has an outcome, whose rate was held up.</summary>
    public int Scarce { get; private set; }

    /// <summary>A model of a trial's enrolled units, for whom the chance of enrolment is one more predictor; null if none was lost.</summary>
    public static ResponseModel? Of(Trial trial)
    {
        if (!trial.HasLoss)
        {
            return null;
        }

        if (!trial.HasFrame)
        {
            return new ResponseModel(trial, []);
        }

        var rows = trial.EnrolledRows();
        var chances = trial.Probabilities!.RowSums();
        var model = new ResponseModel(trial.Enrolled(), [Predictors.Chance("enrolment", chances.Gather(rows))]);
        var rates = Array.ConvertAll(chances, _ => 1.0);
        model.Rates.Scatter(rows, rates);
        model.Rates = rates;
        return model;
    }

    private static double[] BaseRates(Trial trial)
    {
        double Rate(int[] rows) => (double)rows.Count(trial.IsObserved) / rows.Length;
        var rates = new double[trial.Rows];
        var batchOfRow = Partition.Labels(Partition.ByBatch(trial), trial.Rows);
        for (var arm = 0; arm < trial.ArmCount; arm++)
        {
            var own = trial.RowsOf(arm);
            var overall = Rate(own);
            foreach (var rows in Partition.ByLabel(batchOfRow.Gather(own)).Select(batch => own.Gather(batch)))
            {
                var rate = rows.Length >= EnoughForBatchRate && Rate(rows) is > 0 and var inBatch ? inBatch : overall;
                Array.ForEach(rows, row => rates[row] = rate);
            }
        }

        return rates;
    }

    private int[] AtRisk(int[] rows) => Array.FindAll(rows, row => _baseRates[row] < 1);

    /// <summary>Over all arms together and within each, for levels and for a trend, corrected for their number.</summary>
    private double PValue(ResponseTerm term)
    {
        IEnumerable<int[]> sets =
        [
            _trial.OneRowOfEachCluster(),
            .. Enumerable.Range(0, _trial.ArmCount).Select(arm => _trial.OneRowOfEachCluster(arm)),
        ];
        double[] pValues = [.. sets.Select(AtRisk).SelectMany(rows => term.PValues(rows, AssociationIn(rows)))];
        return Math.Min(1, pValues.Min() * pValues.Length);
    }

    private Association AssociationIn(int[] rows) => new(Array.ConvertAll(rows, _trial.IsObserved), _baseRates.Gather(rows));

    private void Fit(int[] rows, ResponseTerm[] terms)
    {
        var fitted = AdditiveLogistic.Fit(
            Array.ConvertAll(rows, _trial.IsObserved),
            _baseRates.Gather(rows),
            Array.ConvertAll(terms, term => term.Take(rows))
        );
        foreach (var (row, rate) in rows.Zip(fitted))
        {
            var least = LeastRelativeRate * _baseRates[row];
            Scarce += rate < least ? 1 : 0;
            Rates[row] = Math.Max(rate, least);
        }
    }
}
