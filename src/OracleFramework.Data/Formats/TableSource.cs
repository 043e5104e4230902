namespace OracleFramework.Data;

/// <summary>Opens a file and hands it to the reader that its first bytes call for.</summary>
internal static class TableSource
{
    public static Table Read(string path, ReadRequest request)
    {
        using var stream = path == "-" ? Console.OpenStandardInput() : Open(path);
        return Read(stream, path == "-" ? "standard input" : path, request);
    }

    public static Table Read(Stream stream, string name, ReadRequest request)
    {
        var origin = new Origin(name);
        try
        {
            return Dispatch(stream, origin, request, unpacked: false);
        }
        catch (IOException error)
        {
            throw origin.Error($"it could not be read: {SafeText.Clean(error.Message, 300)}", error);
        }
    }

    private static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var reason = error switch
            {
                ArgumentException => "this is not a file name.",
                _ when Directory.Exists(path) => "this is a folder. Name a file in it.",
                FileNotFoundException or DirectoryNotFoundException => "there is no such file. Check the name and the working folder.",
                _ => $"it could not be opened: {SafeText.Clean(error.Message, 300)}",
            };
            throw new Origin(path.Length > 0 ? path : "''").Error(reason, error);
        }
    }

    private static Table Dispatch(Stream stream, Origin origin, ReadRequest request, bool unpacked)
    {
        var buffer = new byte[512];
        var head = buffer.AsMemory(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        var whole = new ReplayStream(head, stream);
        switch (head.Span)
        {
            case [0x1F, 0x8B, ..] when !unpacked:
                using (var content = new GzipContent(whole, origin))
                {
                    return Dispatch(content, origin, request, unpacked: true);
                }

            case [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15 or 0, ..]:
                return WithSeeking(file => ParquetSource.Read(file, origin, request));
            case [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..]:
                return WithSeeking(file => WorkbookSource.Read(file, isZip: buffer[0] == 'P', origin, request));
            default:
                using (var text = TextDecoding.AsUtf8(whole, head.Span, origin, request.Options.Encoding))
                {
                    return DelimitedSource.Read(text, origin, request);
                }
        }

        Table WithSeeking(Func<Stream, Table> read)
        {
            origin.Unit = "row";
            if (stream.CanSeek && stream.Position == head.Length)
            {
                stream.Position = 0;
                return read(stream);
            }

            using var copy = new FileStream(
                Path.GetTempFileName(),
                FileMode.Open,
                FileAccess.ReadWrite,
                FileShare.None,
                4096,
                FileOptions.DeleteOnClose
            );
            whole.CopyTo(copy);
            copy.Position = 0;
            return read(copy);
        }
    }
}
