using OracleFramework;

namespace MLNetPipeline;

/// <summary>A synthetic visit to a shop. An offer adds 5 to the spend, and larger baskets are noisier.</summary>
internal sealed record Visit(float Basket, string Device, bool Offered, float Spend)
{
    public const double Effect = 5;

    public static Visit[] Draw(int count)
    {
        var random = new RandomSource(seed: 1, "visits");
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                {
                    var (basket, onPhone, offered) = (100 * random.NextDouble(), random.NextDouble() < 0.6, random.NextDouble() < 0.5);
                    var spend = (10 * Math.Sqrt(basket)) + (onPhone ? 0 : 15) + (offered ? Effect : 0) + ((1 + (basket / 5)) * random.NextNormal());
                    return new Visit((float)basket, onPhone ? "phone" : "desktop", offered, (float)spend);
                }),
        ];
    }
}

/// <summary>The columns that the oracle adds.</summary>
internal sealed class Forecast
{
    public float Mean { get; set; }

    public float Sd { get; set; }
}
