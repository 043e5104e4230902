using System.Diagnostics;

namespace OracleFramework.Experiments.Stress;

/// <summary>Starts this program again, with pipes to talk to it.</summary>
internal static class Child
{
    private static string[] Command => [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", typeof(Child).Assembly.Location];

    public static Process Start(params string[] arguments) => Launch([.. Command, .. arguments]);

    /// <summary>A child whose writes fail beyond a file size, as on a full disk. The runtime's W^X mapping would hit the limit too, so it is off.</summary>
    public static Process StartWithFileLimit(long bytes, params string[] arguments) =>
        Launch([
            "/bin/sh",
            "-c",
            $"trap '' XFSZ; ulimit -f {bytes / 512}; DOTNET_EnableWriteXorExecute=0 exec \"$@\"",
            "sh",
            .. Command,
            .. arguments,
        ]);

    public static Process Launch(params string[] command) =>
        Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;

    /// <summary>The rest of its output, without a last line that a kill cut short.</summary>
    public static string[] RemainingLines(this Process child)
    {
        var lines = child.StandardOutput.ReadToEnd().ReplaceLineEndings("\n").Split('\n')[..^1];
        child.WaitForExit();
        return lines;
    }
}
