using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OracleFramework.Oracles.Learning;

/// <summary>The centred values of an index's terms on a sample of rows: a column for each term, after a column of ones.</summary>
internal sealed class TermTable
{
    // A few dozen slopes are known well enough from this many rows.
    private const int MostRows = 30_000;

    private TermTable(IndexTerm[] terms, double[] means, double[][] columns) => (Terms, Means, Columns) = (terms, means, columns);

    public IndexTerm[] Terms { get; }

    public double[] Means { get; }

    public double[][] Columns { get; }

    public int Rows => Columns[0].Length;

    public static TermTable Of(FeatureMatrix features, IndexTerm[] terms)
    {
        var rows = Math.Min(features.Rows, MostRows);
        double[][] columns = [.. Enumerable.Range(0, terms.Length + 1).Select(_ => new double[rows])];
        var means = new double[terms.Length];
        Array.Fill(columns[0], 1);
        for (var row = 0; row < rows; row++)
        {
            var values = features.Row(row);
            for (var term = 0; term < terms.Length; term++)
            {
                means[term] += columns[term + 1][row] = terms[term].At(values);
            }
        }

        for (var term = 0; term < terms.Length; term++)
        {
            means[term] /= rows;
            TensorPrimitives.Subtract(columns[term + 1], means[term], columns[term + 1]);
        }

        return new TermTable(terms, means, columns);
    }

    /// <summary>In a fixed order. TensorPrimitives orders its sums by memory alignment, which would let the last digits vary between runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var left = MemoryMarshal.Cast<double, Vector256<double>>(first);
        var right = MemoryMarshal.Cast<double, Vector256<double>>(second)[..left.Length];
        Vector256<double> even = default,
            odd = default;
        var block = 0;
        for (; block + 1 < left.Length; block += 2)
        {
            even += left[block] * right[block];
            odd += left[block + 1] * right[block + 1];
        }

        var sum = Vector256.Sum(even + odd);
        for (var row = block * Vector256<double>.Count; row < first.Length; row++)
        {
            sum += first[row] * second[row];
        }

        return sum;
    }

    public TermTable Keep(int[] terms) =>
        new(Terms.Gather(terms), Means.Gather(terms), [Columns[0], .. terms.Select(term => Columns[term + 1])]);

    /// <summary>Each column's product with the values.</summary>
    public double[] Times(double[] values) => Array.ConvertAll(Columns, column => Dot(column, values));

    /// <summary>Each row's sum of its columns times the coefficients.</summary>
    public double[] Combine(ReadOnlySpan<double> coefficients)
    {
        var sums = new double[Rows];
        for (var column = 0; column < coefficients.Length; column++)
        {
            TensorPrimitives.MultiplyAdd(Columns[column], coefficients[column], sums, sums);
        }

        return sums;
    }

    /// <summary>The weighted products of every two columns.</summary>
    public double[][] Gram(double[] weights)
    {
        var gram = Array.ConvertAll(Columns, _ => new double[Columns.Length]);
        var weighted = new double[Rows];
        for (var first = 0; first < Columns.Length; first++)
        {
            TensorPrimitives.Multiply(Columns[first], weights, weighted);
            for (var second = 0; second <= first; second++)
            {
                gram[first][second] = gram[second][first] = Dot(weighted, Columns[second]);
            }
        }

        return gram;
    }
}
