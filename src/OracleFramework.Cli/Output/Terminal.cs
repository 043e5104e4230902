using System.Diagnostics;
using System.Text;
using OracleFramework.Cli.Files;
using OracleFramework.Data;

namespace OracleFramework.Cli.Output;

/// <summary>The standard streams. Notes, warnings, errors and progress go to standard error, and progress only when a person is watching.</summary>
internal sealed class Terminal(Stream input, Stream output, TextWriter error, bool showsProgress = false) : IProgress<double>
{
    public const string ErrorPrefix = "error: ";
    private const int MostMessageLength = 4000;
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.25);
    private readonly Lock _gate = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _lastShown;
    private int _progressWidth;

    public Stream Input => input;

    public Stream Output => output;

    /// <summary>Whether standard output is a screen, rather than a file or a pipe.</summary>
    public bool OutputIsScreen { get; init; }

    /// <summary>The screen's width in characters, if standard output is one.</summary>
    public int? Width => OutputIsScreen ? ScreenWidth?.Invoke() : null;

    // Asked only for help, since the first question to a terminal is slow.
    public Func<int>? ScreenWidth { get; init; }

    public IProgress<double>? Progress => showsProgress ? this : null;

    public static Terminal OfConsole()
    {
        var terminal = new Terminal(Console.OpenStandardInput(), Console.OpenStandardOutput(), Console.Error, !Console.IsErrorRedirected)
        {
            OutputIsScreen = !Console.IsOutputRedirected,
            ScreenWidth = () => Console.WindowWidth,
        };

        // Whatever a plug-in prints must not end up inside the JSON.
        Console.SetOut(Console.Error);
        return terminal;
    }

    /// <summary>Whether what is written to this path appears on a screen, which would obey any control characters in it.</summary>
    public bool IsScreen(string path) =>
        OutputPaths.IsStandardOutput(path) ? OutputIsScreen
        : path is "/dev/stderr" or "/dev/fd/2" ? showsProgress
        : path.StartsWith("/dev/tty", StringComparison.Ordinal) || path.StartsWith("/dev/pts/", StringComparison.Ordinal);

    public void Write(string text)
    {
        ClearProgress();
        output.Write(Encoding.UTF8.GetBytes(text));
        output.Flush();
    }

    public void Warn(string message) => Note($"warning: {message}");

    public void Error(string message) => Note(ErrorPrefix + message);

    public void Note(string message)
    {
        ClearProgress();
        error.WriteLine(SafeText.Clean(message, MostMessageLength));
    }

    public void ClearProgress()
    {
        lock (_gate)
        {
            if (_progressWidth > 0)
            {
                error.Write($"\r{new string(' ', _progressWidth)}\r");
                _progressWidth = 0;
            }
        }
    }

    void IProgress<double>.Report(double value)
    {
        lock (_gate)
        {
            if (_clock.Elapsed - _lastShown >= ProgressInterval && value is > 0 and < 1)
            {
                _lastShown = _clock.Elapsed;
                var line = $"{Math.Floor(100 * value)}% done in {_lastShown.TotalSeconds:0} s".PadRight(_progressWidth);
                error.Write($"\r{line}");
                _progressWidth = line.Length;
            }
        }
    }
}
