using System.Buffers.Binary;
using System.IO.Compression;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Undoes a server's <c>Content-Encoding: gzip</c>. HttpClient's own decoding would take a body that is cut short.</summary>
internal static class GzipEncoding
{
    private const int LengthBytes = 4;

    /// <summary>A file that is itself compressed is not asked for so, since some servers would then call it an encoding.</summary>
    public static bool IsWanted(Uri address) => !address.AbsolutePath.EndsWith("gz", StringComparison.OrdinalIgnoreCase);

    public static bool IsUsedBy(HttpResponseMessage response) => IsWanted(response.RequestMessage!.RequestUri!)
        && response.Content.Headers.ContentEncoding.Any(name => name.ToUpperInvariant() is "GZIP" or "X-GZIP");

    /// <summary>Decodes a whole body, which ends with the length of its content modulo 2^32 (RFC 1952).</summary>
    /// <param name="encoded">The body's file.</param>
    /// <param name="decoded">Where to write its content.</param>
    /// <param name="checkSize">Throws once the content is too large.</param>
    public static void Decode(string encoded, string decoded, Action<long> checkSize)
    {
        using var body = File.OpenRead(encoded);
        using var file = File.Create(decoded);
        try
        {
            using var content = new GZipStream(body, CompressionMode.Decompress, leaveOpen: true);
            var buffer = new byte[1 << 16];
            while (content.Read(buffer) is > 0 and var read)
            {
                checkSize(file.Position + read);
                file.Write(buffer, 0, read);
            }

            body.Position = Math.Max(0, body.Length - LengthBytes);
            body.ReadExactly(buffer, 0, LengthBytes);
            if (BinaryPrimitives.ReadUInt32LittleEndian(buffer) != (uint)file.Length)
            {
                throw new InvalidDataException();
            }
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw new DownloadException("its gzip encoding is damaged or cut short. Try again later.") { IsTransient = true };
        }
    }
}
