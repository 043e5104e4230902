using System.Net;
using OracleFramework;
using OracleFramework.Experiments;

namespace AssignmentService;

internal sealed record Visitor(string Id, double? Age, string? Device);

internal sealed record Purchase(string Id, double? Amount);

/// <summary>An HTTP front for one shared <see cref="LiveExperiment"/>. It has no authentication, so it listens on loopback only.</summary>
internal static class Service
{
    public static async Task<WebApplication> StartAsync(LiveExperiment experiment, int port)
    {
        // The empty builder reads no configuration, so nothing can add another address.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(IPAddress.Loopback, port));
        builder.Services.AddRoutingCore();
        builder.Logging.AddConsole().SetMinimumLevel(LogLevel.Warning);
        var app = builder.Build();

        app.MapPost("/assign", (Visitor visitor) =>
            Answer(() => experiment.Assign(visitor.Id, new Dictionary<string, object?> { ["age"] = visitor.Age, ["device"] = visitor.Device }))
        );
        app.MapPost("/record", (Purchase purchase) => Answer(() => experiment.Record(purchase.Id, purchase.Amount ?? double.NaN)));
        app.MapGet("/status", () => Answer(experiment.Status));
        await app.StartAsync();
        return app;
    }

    private static IResult Answer<T>(Func<T> call)
    {
        try
        {
            return Results.Ok(call());
        }
        catch (InputException refusal)
        {
            return Results.BadRequest(new { Error = refusal.Message });
        }
    }
}
