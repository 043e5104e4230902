using OracleFramework.Experiments;

namespace AssignmentService;

/// <summary>A client that sends synthetic visitors. Treatment adds 1 to their spending, and makes it noisier for older ones.</summary>
internal static class Demonstration
{
    public static async Task RunAsync(Uri address, int visitors)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        var random = new Random(1);
        for (var number = 1; number <= visitors; number++)
        {
            var age = random.Next(18, 80);
            var visitor = new Visitor($"visitor-{number}", age, random.Next(2) == 0 ? "phone" : "laptop");
            var answer = await PostAsync<Assignment>(client, "/assign", visitor);
            var noise = (random.NextDouble() - 0.5) * (answer.Arm == 1 ? age / 5.0 : 2);
            await PostAsync<object>(client, "/record", new Purchase(visitor.Id, (age / 10.0) + answer.Arm + noise));
            if (number == visitors)
            {
                Console.WriteLine($"Last answer: {answer}");
                Console.WriteLine($"Its retry:   {await PostAsync<Assignment>(client, "/assign", visitor)}");
                using var refusal = await client.PostAsJsonAsync("/assign", visitor with { Age = age + 1 });
                Console.WriteLine($"With another age: {(int)refusal.StatusCode} {await refusal.Content.ReadAsStringAsync()}");
            }
        }
    }

    private static async Task<T?> PostAsync<T>(HttpClient client, string route, object body)
    {
        using var response = await client.PostAsJsonAsync(route, body);
        return await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<T>();
    }
}
