using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace OracleFramework.Designs;

/// <summary>
/// A uniform 32-bit ticket for each place in a trial: AES in counter mode, keyed by the seed.
/// Any place can be drawn on its own, and without the seed no ticket says anything about another.
/// </summary>
internal sealed class Lottery : IDisposable
{
    public const int TicketBits = 32;

    /// <summary>A live experiment draws as the first replication of a simulation does.</summary>
    public const long LiveReplication = 0;

    private const double TicketWidth = 1.0 / (1L << TicketBits);
    private const int TicketsPerBlock = 4;
    private const int BlockBytes = 16;
    private readonly ICryptoTransform _cipher;
    private byte[] _buffer = [];

    public Lottery(long seed)
    {
        using var aes = Aes.Create();
#pragma warning disable CA5358 // Encrypting distinct counters block by block is counter mode; no message is encrypted.
        (aes.Mode, aes.Padding) = (CipherMode.ECB, PaddingMode.None);
#pragma warning restore CA5358
        aes.Key = [.. BitConverter.GetBytes(seed), .. "oraclefx"u8];
        _cipher = aes.CreateEncryptor();
    }

    /// <summary>A ticket as a point between 0 and 1.</summary>
    public static double Point(uint ticket) => (ticket + 0.5) * TicketWidth;

    /// <summary>A random order, from tickets that no replication uses. Unlike a plain generator's, it does not give the seed away.</summary>
    public int[] Shuffle(int count)
    {
        const long Shuffling = -1;
        var order = Spans.AllRows(count);
        var tickets = Tickets(Shuffling, 0, count);
        for (var place = count - 1; place > 0; place--)
        {
            var other = (int)(Point(tickets[place]) * (place + 1));
            (order[place], order[other]) = (order[other], order[place]);
        }

        return order;
    }

    /// <summary>The tickets of consecutive places, valid until the next call.</summary>
    public ReadOnlySpan<uint> Tickets(long replication, int position, int count)
    {
        var (firstBlock, skip) = Math.DivRem(position, TicketsPerBlock);
        var blocks = ((skip + count) / TicketsPerBlock) + 1;
        if (_buffer.Length < blocks * BlockBytes)
        {
            _buffer = new byte[blocks * BlockBytes];
        }

        var counters = MemoryMarshal.Cast<byte, long>(_buffer.AsSpan());
        for (var block = 0; block < blocks; block++)
        {
            counters[2 * block] = replication;
            counters[(2 * block) + 1] = firstBlock + block;
        }

        _cipher.TransformBlock(_buffer, 0, blocks * BlockBytes, _buffer, 0);
        return MemoryMarshal.Cast<byte, uint>(_buffer.AsSpan()).Slice(skip, count);
    }

    public void Dispose() => _cipher.Dispose();
}
