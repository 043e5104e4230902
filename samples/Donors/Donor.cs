namespace Donors;

/// <summary>A synthetic donor. Everything about one follows from the id, so no state is kept between runs.</summary>
internal sealed record Donor(int Id, double LastGift, int Years, string Region, double Reluctance, double Generosity)
{
    private const double GainFromCall = 0.10;
    private const double TypicalGift = 25;
    private const double SpreadOfGifts = 0.7;
    private const double SpreadOfGenerosity = 0.3;
    private static readonly string[] Regions = ["north", "east", "south", "west"];

    /// <summary>What a call adds to this donor's gift, in expectation.</summary>
    public double Effect => GainFromCall * LastGift;

    public string Covariates => $"{LastGift},{Years},{Region}";

    public static Donor Of(int id)
    {
        // Neighbouring seeds give related draws, so the id is hashed first.
        var random = new Random(BitConverter.ToInt32(System.Security.Cryptography.SHA256.HashData(BitConverter.GetBytes(id))));
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        return new Donor(
            id,
            LastGift: Math.Round(TypicalGift * Math.Exp(SpreadOfGifts * Normal())),
            Years: random.Next(1, 16),
            Region: Regions[random.Next(Regions.Length)],
            Reluctance: random.NextDouble(),
            Generosity: Math.Exp(SpreadOfGenerosity * (Normal() - (SpreadOfGenerosity / 2)))
        );
    }

    /// <summary>Nothing, or about the last gift. Long-standing donors give more often, and so do those who are called.</summary>
    public double Gift(bool isCalled)
    {
        var chance = 0.25 + (0.02 * Years) + (isCalled ? GainFromCall : 0);
        return Reluctance < chance ? Math.Round(LastGift * Generosity) : 0;
    }
}
