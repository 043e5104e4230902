namespace OracleFramework.Oracles.Conformance;

/// <summary>Checks an oracle against the contract, and on inputs that often break learners. It needs no test framework.</summary>
public static class OracleConformance
{
    /// <summary>Runs every check on synthetic data: about 35 fits of at most 800 rows. An oracle that throws fails that check, and the others still run.</summary>
    public static IReadOnlyList<ConformanceCheck> Run(IOracle oracle, ConformanceOptions? options = null)
    {
        options ??= new ConformanceOptions();
        var probe = new Probe(oracle, options.Context with { Progress = null });
        Requirement[] requirements =
        [
            .. new ContractChecks(probe).All(options),
            .. new InvarianceChecks(probe).All(),
            .. new HardInputChecks(probe).All(),
        ];
        var checks = new List<ConformanceCheck>();
        foreach (var (name, statement, findFault) in requirements)
        {
            options.Context.Cancellation.ThrowIfCancellationRequested();
            var fault = Catch(findFault);
            checks.Add(new ConformanceCheck(name, fault is null, fault is null ? statement : $"{statement} {fault}"));
            options.Context.Progress?.Report((double)checks.Count / requirements.Length);
        }

        return checks;
    }

    private static string? Catch(Func<string?> findFault)
    {
        try
        {
            return findFault();
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            return error.Message;
        }
    }
}
