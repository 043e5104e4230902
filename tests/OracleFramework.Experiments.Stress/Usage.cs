using System.Diagnostics;

namespace OracleFramework.Experiments.Stress;

/// <summary>What a whole process used. CPU time and memory are read every 10 ms until it exits.</summary>
internal sealed record Usage(double Seconds, double CpuSeconds, double Megabytes)
{
    public static Usage Of(params string[] command)
    {
        var (clock, cpu, peak) = (Stopwatch.StartNew(), 0.0, 0L);
        using var process = Child.Launch(command);
        process.BeginOutputReadLine();
        while (!process.WaitForExit(10))
        {
            try
            {
                process.Refresh();
                (cpu, peak) = (process.TotalProcessorTime.TotalSeconds, Math.Max(peak, process.PeakWorkingSet64));
            }
            catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It exited between the wait and the reading.
            }
        }

        Check.That(process.ExitCode == 0, "the command succeeds");
        return new Usage(clock.Elapsed.TotalSeconds, cpu, peak / 1e6);
    }
}
