using System.Diagnostics;
using OracleFramework.Cli.Configuration;
using OracleFramework.Cli.Output;
using OracleFramework.Studies;

namespace OracleFramework.Cli.Studies;

/// <summary>Another copy of this program that runs shards on request. It is killed when disposed or cancelled.</summary>
internal sealed class WorkerProcess : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _errors;
    private readonly CancellationTokenRegistration _killer;
    private readonly byte[]? _data;
    private bool _hasData;

    public WorkerProcess(IReadOnlyList<string> arguments, byte[]? data, CancellationToken cancellation)
    {
        _process = Processes.Start([.. Processes.ThisProgram, .. arguments, CommonSettings.Threads.Label, "1", ScaleSettings.Worker.Label]);
        (_data, _errors, _killer) = (data, _process.StandardError.ReadToEndAsync(CancellationToken.None), cancellation.Register(_process.Kill));
    }

    public StudyShard Run(int index, int count)
    {
        try
        {
            if (!_hasData)
            {
                WorkerProtocol.SendData(_process.StandardInput.BaseStream, _data);
                _hasData = true;
            }

            WorkerProtocol.Send(_process.StandardInput.BaseStream, index, count);
        }
        catch (IOException)
        {
            // The worker has stopped, and its own message says why.
        }

        return WorkerProtocol.Receive(_process.StandardOutput) ?? throw Failure();
    }

    public void Dispose()
    {
        _killer.Dispose();
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private Exception Failure()
    {
        _process.WaitForExit();
        var message = _errors
            .Result.Split('\n')
            .LastOrDefault(line => line.StartsWith(Terminal.ErrorPrefix, StringComparison.Ordinal))
            ?[Terminal.ErrorPrefix.Length..].TrimEnd()
            ?? $"A worker process stopped with exit code {_process.ExitCode}. If memory ran out, use fewer --workers; --checkpoint keeps finished work.";
        return _process.ExitCode == ExitCode.BadInput ? new InputException(message) : new InvalidOperationException(message);
    }
}
