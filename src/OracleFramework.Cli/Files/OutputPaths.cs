using OracleFramework.Cli.Configuration;

namespace OracleFramework.Cli.Files;

/// <summary>Refuses, before any work, an output that could not be written or that would replace an input.</summary>
internal static class OutputPaths
{
    private const int MostLinks = 40;

    public static void Check(Settings settings)
    {
        (Setting Setting, string Path)[] PathsOf(Func<Setting, bool> role) =>
            [
                .. settings
                    .Command.AllSettings.Where(role)
                    .SelectMany(setting => (settings.Items(setting) ?? []).Select(path => (setting, (string)path))),
            ];

        var taken = PathsOf(setting => setting.Role == SettingRole.Input).Where(input => input.Path != "-").ToList();
        foreach (var (setting, path) in PathsOf(setting => setting.IsOutput))
        {
            var fault =
                taken.Find(other => AreSame(other.Path, path)).Setting is { } other ? $"{other.Label} names the same file. Choose another path"
                : IsStandardOutput(path) ? (settings.IsOn(CommonSettings.Json) ? "--json needs standard output for itself. Name a file" : null)
                : setting.Role == SettingRole.OutputTable && Path.GetExtension(path).ToLowerInvariant() is ".xlsx" or ".xls"
                    ? "Excel files are read but not written. End the name in .csv, .tsv or .parquet"
                : WhyUnwritable(path);
            taken.Add(fault is null ? (setting, path) : throw new InputException($"Cannot write {setting.Label} '{path}': {fault}."));
        }
    }

    public static bool IsStandardOutput(string? path) => path is "-" or "/dev/stdout" or "/dev/fd/1";

    private static bool AreSame(string first, string second) =>
        IsStandardOutput(first) || IsStandardOutput(second)
            ? IsStandardOutput(first) && IsStandardOutput(second)
            : first != "/dev/null"
                && string.Equals(
                    Real(first),
                    Real(second),
                    OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
                );

    /// <summary>The full path with every link in it followed.</summary>
    private static string Real(string path, int links = 0)
    {
        var full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        var folder = Real(parent, links);
        var file = Path.Combine(folder, Path.GetFileName(full));
        return links < MostLinks && new FileInfo(file).LinkTarget is { } target ? Real(Path.Combine(folder, target), links + 1) : file;
    }

    private static string? WhyUnwritable(string path)
    {
        var folder = Path.GetDirectoryName(Real(path));
        if (Directory.Exists(path) || !Directory.Exists(folder))
        {
            return Directory.Exists(path)
                ? "it is a folder. Name a file in it"
                : "its folder does not exist. Create the folder, or choose another path";
        }

        try
        {
            // Devices and pipes are written in place; a file is replaced from a temporary one beside it.
            if (folder is not ("/dev" or "/dev/pts" or "/dev/fd") && !folder.StartsWith("/proc/", StringComparison.Ordinal))
            {
                File.Create(Path.Combine(folder, $".{Guid.NewGuid():N}.tmp"), 1, FileOptions.DeleteOnClose).Dispose();
            }

            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "no file can be made in its folder. Choose another path";
        }
    }
}
