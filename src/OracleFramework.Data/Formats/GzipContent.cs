using System.IO.Compression;

namespace OracleFramework.Data;

/// <summary>Unpacks gzip within the size limits, and refuses a file that is cut short, which GZipStream accepts in silence.</summary>
internal sealed class GzipContent : ForwardStream
{
    private readonly Origin _origin;
    private readonly PaddedInput _input;
    private readonly GZipStream _gzip;
    private long _unpacked;

    public GzipContent(Stream packed, Origin origin)
    {
        (_origin, _input) = (origin, new PaddedInput(packed, origin));
        _gzip = new GZipStream(_input, CompressionMode.Decompress);
    }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            var count = _gzip.Read(buffer);
            Limits.CheckUnpacked(_origin, _input.Taken, _unpacked += count);
            return count;
        }
        catch (InvalidDataException)
        {
            throw _origin.Damaged("gzip");
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _gzip.Dispose();
            _input.Dispose();
        }

        base.Dispose(disposing);
    }

    /// <summary>Adds one byte after the end. A decoder that has seen a whole file stops at it; one that asks for more has not.</summary>
    private sealed class PaddedInput(Stream packed, Origin origin) : ForwardStream
    {
        private bool _padded;

        public long Taken { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            var count = _padded ? throw origin.Damaged("gzip") : packed.Read(buffer);
            Taken += count;
            if (count > 0)
            {
                return count;
            }

            (_padded, buffer[0]) = (true, 0);
            return 1;
        }
    }
}
