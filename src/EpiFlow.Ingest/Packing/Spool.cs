namespace EpiFlow.Ingest.Packing;

/// <summary>Holds unpacked content: in memory while it is small, and then in a temporary file that goes when it is closed.</summary>
internal sealed class Spool(string path, long maxBytes, CancellationToken cancellation) : IDisposable
{
    private const int MaxBytesInMemory = 32 << 20;
    private const int BlockBytes = 1 << 16;

    /// <summary>The CRC-32 of each byte, for the reflected polynomial 0xEDB88320 that zip files use.</summary>
    private static readonly uint[] CrcTable =
    [
        .. Enumerable.Range(0, 256).Select(value =>
            Enumerable.Range(0, 8).Aggregate((uint)value, (crc, _) => (crc >> 1) ^ ((crc & 1) * 0xEDB88320))),
    ];

    private Stream _content = new MemoryStream();

    public long Length => _content.Length;

    /// <summary>What <paramref name="fill"/> writes, as a seekable stream that the caller disposes of.</summary>
    public static Stream Fill(string path, long maxBytes, Action<Spool> fill, CancellationToken cancellation)
    {
        using var spool = new Spool(path, maxBytes, cancellation);
        fill(spool);
        var content = spool._content;
        spool._content = Stream.Null;
        return content;
    }

    public void Copy(Stream source)
    {
        var block = new byte[BlockBytes];
        while (source.Read(block) is > 0 and var read)
        {
            Write(block.AsSpan(0, read));
        }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_content.Position + bytes.Length > maxBytes)
        {
            throw new InputException(
                path, $"the file unpacks to more than the limit of {Limits.Size(maxBytes)}. Keep only the part needed.");
        }

        try
        {
            if (_content is MemoryStream { Length: > MaxBytesInMemory } memory)
            {
                _content = new FileStream(
                    Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, BlockBytes, FileOptions.DeleteOnClose);
                memory.WriteTo(_content);
            }

            _content.Write(bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"the file cannot be unpacked in {Path.GetTempPath()}. {error.Message}");
        }
    }

    /// <summary>Removes these bytes from the end of the content, and says whether they were there.</summary>
    public bool TryRemoveEnd(ReadOnlySpan<byte> end)
    {
        if (Length < end.Length)
        {
            return false;
        }

        Span<byte> last = stackalloc byte[end.Length];
        _content.Position = Length - end.Length;
        _content.ReadExactly(last);
        _content.SetLength(Length - end.Length);
        return last.SequenceEqual(end);
    }

    /// <summary>The checksum that a zip file records, which ZipArchive does not check.</summary>
    public uint Crc32()
    {
        var crc = uint.MaxValue;
        var block = new byte[BlockBytes];
        _content.Position = 0;
        while (_content.Read(block) is > 0 and var read)
        {
            foreach (var value in block.AsSpan(0, read))
            {
                crc = CrcTable[(byte)crc ^ value] ^ (crc >> 8);
            }
        }

        return ~crc;
    }

    public void Dispose() => _content.Dispose();
}
