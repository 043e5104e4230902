using System.Runtime.InteropServices;
using OracleFramework.Cli;
using OracleFramework.Cli.Output;

var terminal = Terminal.OfConsole();
var cancellation = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return App.Run(args, terminal, cancellation.Token);

void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    cancellation.Cancel();

    // A read of standard input or a native trainer never sees the cancellation.
    new Thread(() =>
    {
        Thread.Sleep(TimeSpan.FromSeconds(2));
        terminal.Note(App.Interrupted);
        Environment.Exit(ExitCode.Failure);
    })
    {
        IsBackground = true,
    }.Start();
}
