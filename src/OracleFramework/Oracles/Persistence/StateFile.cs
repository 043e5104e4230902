using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace OracleFramework.Oracles.Persistence;

/// <summary>The binary form of a <see cref="ModelState"/>: magic, version, the tree, and a SHA-256 of all that precedes it.</summary>
internal static class StateFile
{
    private const int Version = 1;
    private const int MaxDepth = 32;

    private enum EntryType : byte
    {
        Numbers,
        Texts,
        Children,
    }

    private static ReadOnlySpan<byte> Magic => "ORACLEFX"u8;

    public static void Write(ModelState state, Stream stream)
    {
        using var buffer = new MemoryStream();
        using var writer = new BinaryWriter(buffer);
        writer.Write(Magic);
        writer.Write(Version);
        WriteState(state, writer);
        var content = buffer.GetBuffer().AsSpan(0, (int)buffer.Length);
        stream.Write(content);
        stream.Write(SHA256.HashData(content));
    }

    public static ModelState Read(Stream stream)
    {
        var header = new byte[Magic.Length + sizeof(int)];
        if (stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) < header.Length || !header.AsSpan().StartsWith(Magic))
        {
            throw new InputException("It is not a file saved by OracleFramework, or it is truncated.");
        }

        if (BitConverter.ToInt32(header, Magic.Length) is var version and not Version)
        {
            throw new InputException(
                $"It has format version {version}, and this release reads version {Version}. Upgrade OracleFramework to open a newer file."
            );
        }

        using var buffer = new MemoryStream();
        buffer.Write(header);
        stream.CopyTo(buffer);
        var bytes = buffer.GetBuffer().AsSpan(0, (int)buffer.Length);
        var length = bytes.Length - SHA256.HashSizeInBytes;
        if (length < header.Length || !bytes[length..].SequenceEqual(SHA256.HashData(bytes[..length])))
        {
            throw new InputException("It is truncated or damaged: its checksum does not match.");
        }

        buffer.Position = header.Length;
        using var reader = new BinaryReader(buffer);
        try
        {
            return ReadState(reader, depth: 0);
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            throw new InputException($"It is damaged: {error.Message}", error);
        }
    }

    private static void WriteState(ModelState state, BinaryWriter writer)
    {
        writer.Write(state.Kind);
        writer.Write(state.Entries.Count);
        foreach (var (name, values) in state.Entries)
        {
            writer.Write(name);
            writer.Write(values.Length);
            switch (values)
            {
                case double[] numbers:
                    writer.Write((byte)EntryType.Numbers);
                    writer.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));
                    break;
                case string[] texts:
                    writer.Write((byte)EntryType.Texts);
                    Array.ForEach(texts, writer.Write);
                    break;
                case ModelState[] children:
                    writer.Write((byte)EntryType.Children);
                    Array.ForEach(children, child => WriteState(child, writer));
                    break;
            }
        }
    }

    private static ModelState ReadState(BinaryReader reader, int depth)
    {
        var state = depth <= MaxDepth ? new ModelState(reader.ReadString()) : throw new FormatException("it is nested too deeply.");
        for (var entries = ReadCount(reader); entries > 0; entries--)
        {
            var name = reader.ReadString();
            var count = ReadCount(reader);
            switch ((EntryType)reader.ReadByte())
            {
                case EntryType.Numbers:
                    var numbers = new double[count];
                    reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
                    state.Set(name, numbers);
                    break;
                case EntryType.Texts:
                    state.Set(name, Enumerable.Range(0, count).Select(_ => reader.ReadString()).ToArray());
                    break;
                case EntryType.Children:
                    state.Set(name, Enumerable.Range(0, count).Select(_ => ReadState(reader, depth + 1)).ToArray());
                    break;
                default:
                    throw new FormatException($"'{name}' has an unknown type.");
            }
        }

        return state;
    }

    private static int ReadCount(BinaryReader reader) =>
        reader.ReadInt32() is var count and >= 0 && count <= reader.BaseStream.Length - reader.BaseStream.Position
            ? count
            : throw new FormatException("a length runs past the end of the file.");
}
