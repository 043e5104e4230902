namespace OracleFramework.Oracles.Learning;

/// <summary>A pattern in ln σ, up to a constant, as a weighted sum of parts. With no parts it is flat.</summary>
/// <param name="Parts">Its parts.</param>
/// <param name="HeldOut">Its value at each training row, fitted without that row.</param>
internal sealed record Shape(ShapePart[] Parts, double[] HeldOut)
{
    public bool IsFlat => Parts.Length == 0;

    public static Shape Flat(int rows) => new([], new double[rows]);

    public static Shape Of(string description, IRegressor logarithm, double[] heldOut) => new([new ShapePart(description, logarithm, 1)], heldOut);

    public Shape Times(double weight) =>
        weight == 0
            ? Flat(HeldOut.Length)
            : new(Array.ConvertAll(Parts, part => part with { Weight = weight * part.Weight }), Array.ConvertAll(HeldOut, value => weight * value));

    public Shape Plus(Shape other) => new([.. Parts, .. other.Parts], [.. HeldOut.Zip(other.HeldOut, (own, others) => own + others)]);
}

/// <summary>A regressor of ln σ, and its weight in a <see cref="Shape"/>.</summary>
internal sealed record ShapePart(string Description, IRegressor Regressor, double Weight);
