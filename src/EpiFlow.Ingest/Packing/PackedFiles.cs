using System.IO.Compression;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Packing;

/// <summary>
/// Opens the table inside a gzip, zip or Parquet file, so that every reader sees only text or a workbook. The format is told from the
/// content, not from the name.
/// </summary>
internal static class PackedFiles
{
    /// <summary>Enough for a Parquet file inside a zip file that a server has also compressed.</summary>
    private const int MaxLayers = 3;

    private static ReadOnlySpan<byte> EndMark => "the end of the compressed file"u8;

    /// <summary>A seekable stream of the file's content, which is the file itself unless that is packed.</summary>
    /// <param name="path">The file.</param>
    /// <param name="maxBytes">The limit on the content's size.</param>
    /// <param name="member">The file wanted from a zip file that holds several.</param>
    /// <param name="cancellation">Stops the unpacking.</param>
    public static Stream Open(string path, long maxBytes, string? member, CancellationToken cancellation)
    {
        var stream = InputFiles.Open(path, maxBytes);
        try
        {
            for (var layer = 0; layer < MaxLayers && UnpackerOf(stream, path, member, cancellation) is { } unpack; layer++)
            {
                using var packed = stream;
                stream = Spool.Fill(path, Math.Min(maxBytes, Limits.UnpackedTextBytes), unpack, cancellation);
            }

            stream.Position = 0;
            return stream;
        }
        catch (Exception error)
        {
            stream.Dispose();
            if (error is InvalidDataException or NotSupportedException)
            {
                throw new InputException(path, "the compressed file is damaged, cut short or locked by a password. Download it again.");
            }

            throw;
        }
    }

    private static Action<Spool>? UnpackerOf(Stream stream, string path, string? member, CancellationToken cancellation)
    {
        Span<byte> start = stackalloc byte[4];
        stream.Position = 0;
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return start switch
        {
            [0x1F, 0x8B, ..] => spool => Gunzip(stream, path, spool),
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1'] => spool => ParquetText.Write(stream, path, spool, cancellation),
            [(byte)'P', (byte)'K', 3, 4] when IsArchive(stream) => spool => Unzip(stream, path, member, spool),
            _ => null,
        };
    }

    /// <summary>
    /// GZipStream takes a file that is cut short for a whole one. So a member with known content is appended, which comes out last
    /// only if all the members before it were complete.
    /// </summary>
    private static void Gunzip(Stream stream, string path, Spool spool)
    {
        if (stream.Length > Limits.FileBytes)
        {
            throw new InputException(path, $"a gzip file may have at most {Limits.Size(Limits.FileBytes)}. Unpack it first.");
        }

        using var marked = new MemoryStream((int)stream.Length + (4 * EndMark.Length));
        stream.CopyTo(marked);
        using (var mark = new GZipStream(marked, CompressionLevel.NoCompression, leaveOpen: true))
        {
            mark.Write(EndMark);
        }

        marked.Position = 0;
        using var content = new GZipStream(marked, CompressionMode.Decompress);
        spool.Copy(content);
        if (!spool.TryRemoveEnd(EndMark))
        {
            throw new InvalidDataException();
        }
    }

    /// <summary>Workbooks are zip files too. One that cannot be opened is left for the workbook reader to describe.</summary>
    private static bool IsArchive(Stream stream)
    {
        try
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            return !archive.Entries.Any(entry => entry.FullName is "mimetype" || entry.FullName.StartsWith("xl/", StringComparison.Ordinal)
                || entry.FullName.Equals("[Content_Types].xml", StringComparison.OrdinalIgnoreCase));
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private static void Unzip(Stream stream, string path, string? member, Spool spool)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var files = archive.Entries.Where(entry => entry.Name is not ([] or ['.', ..])).ToList();
        var named = files.FindAll(entry => member is not null && (Labels.Same(entry.FullName, member) || Labels.Same(entry.Name, member)));
        var tables = files.Count == 1 ? files : files.FindAll(IsTable);
        if ((named.Count > 0 ? named : tables) is not [var chosen])
        {
            var names = Labels.List(files.Select(entry => entry.FullName), member ?? "");
            throw new InputException(path, files.Count == 0
                ? "the zip file is empty. Download it again."
                : $"the zip file holds {names}. Name the one wanted with {ReadOptions.Name("sheet")}.");
        }

        using var content = chosen.Open();
        spool.Copy(content);
        if (spool.Length != chosen.Length || spool.Crc32() != chosen.Crc32)
        {
            throw new InvalidDataException();
        }
    }

    private static bool IsTable(ZipArchiveEntry entry) =>
        Path.GetExtension(entry.Name).ToUpperInvariant() is ".CSV" or ".TSV" or ".XLSX" or ".XLS" or ".ODS" or ".PARQUET" or ".GZ";
}
