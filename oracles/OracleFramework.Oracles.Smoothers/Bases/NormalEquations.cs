using OracleFramework.Oracles.Learning;

namespace OracleFramework.Oracles.Smoothers;

/// <summary>A basis's products with itself and with a response. For a mean they are all that tuning needs, so its rows are gone over once and not kept.</summary>
internal sealed class NormalEquations : IDisposable
{
    private const int BlockRows = 1024;

    private readonly WorkingResponse _response;
    private readonly List<Matrix> _keptBlocks = [];
    private double _squares;

    public NormalEquations(LearningTask task, double[]? weights, Func<FeatureMatrix, Matrix> basis, int terms)
    {
        (_response, Gram, Projections) = (new WorkingResponse(task, weights), new Matrix(terms, terms), new double[terms]);
        for (var start = 0; start < task.Rows; start += BlockRows)
        {
            var block = _response.Weigh(basis(task.Features.Slice(start, Math.Min(BlockRows, task.Rows - start))), start);
            using var products = block.Gram();
            for (var term = 0; term < terms; term++)
            {
                Vectorised.AddScaled(Gram.Row(term), 1, products.Row(term));
            }

            Project(block, start);
            if (_response.Iterates)
            {
                _keptBlocks.Add(block);
            }
            else
            {
                block.Dispose();
            }
        }
    }

    public Matrix Gram { get; }

    public double[] Projections { get; }

    /// <summary>The sum of squared residuals, kept above the round-off of taking it as a difference.</summary>
    public double ResidualSquares(double[] coefficients)
    {
        var explained = (2 * Vectorised.Dot(coefficients, Projections)) - Vectorised.Dot(coefficients, Gram.Times(coefficients));
        return Math.Max(_squares - explained, 1e-13 * _squares);
    }

    /// <summary>Moves a variance's working response to the fit with these coefficients.</summary>
    public void Update(double[] coefficients)
    {
        if (!_response.Iterates)
        {
            return;
        }

        Array.Clear(Projections);
        _squares = 0;
        foreach (var (index, block) in _keptBlocks.Index())
        {
            _response.Update(block.Combine(coefficients), index * BlockRows);
            Project(block, index * BlockRows);
        }
    }

    public void Dispose()
    {
        Gram.Dispose();
        _keptBlocks.ForEach(block => block.Dispose());
    }

    private void Project(Matrix block, int start)
    {
        var values = _response.Values.AsSpan(start, block.Columns);
        Vectorised.AddScaled(Projections, 1, block.Times(values));
        _squares += Vectorised.Dot(values, values);
    }
}
