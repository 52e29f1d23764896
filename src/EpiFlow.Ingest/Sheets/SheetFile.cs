using EpiFlow.Ingest.Packing;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Sheets;

/// <summary>Loads a file as sheets. Its format is told from its content, because names and extensions lie.</summary>
internal sealed class SheetFile(string path, CancellationToken cancellation)
{
    public string Path => path;

    /// <summary>A warning if what has been read of it seems to have been decoded wrongly.</summary>
    public string? Garbled { get; private set; }

    /// <inheritdoc cref="Sheets"/>
    public static IReadOnlyList<Sheet> Load(string path, string? sheet, CancellationToken cancellation) =>
        new SheetFile(path, cancellation).Sheets(sheet);

    /// <summary>Every sheet, or only the one named. Delimited text is one sheet whatever the name.</summary>
    public IReadOnlyList<Sheet> Sheets(string? name)
    {
        using var stream = PackedFiles.Open(path, Limits.FileBytes, name, cancellation);
        if (!IsWorkbook(stream, path))
        {
            return [LoadText(stream)];
        }

        var sheets = Workbook.Load(stream, path, name, cancellation);
        return name is null ? sheets : [sheets[0] with { LoadWorkbook = () => Sheets(name: null) }];
    }

    /// <summary>The file's records one at a time, for text that is too large to load. The caller disposes of them.</summary>
    public DelimitedText Records(Stream stream) => new(stream, path, warning => Garbled = warning);

    /// <summary>Whether this is a workbook rather than text. Refuses what is neither.</summary>
    public static bool IsWorkbook(Stream stream, string path)
    {
        Span<byte> buffer = stackalloc byte[64];
        ReadOnlySpan<byte> start = buffer[..stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        var problem = start switch
        {
            [] => "the file is empty. Save or download it again.",
            [0x1F, 0x8B, ..] => "this file is compressed many times over. Unpack it first.",
            _ when start.StartsWith("%PDF"u8) => "this is a PDF. Use the publisher's workbook or CSV file.",
            _ when IsMarkup(start) => "this is a web page or XML, as a failed download leaves. Download it again, or save it as .xlsx.",
            _ when start.StartsWith("version https://git-lfs"u8) => "this is a Git LFS pointer. Fetch the file that it stands for.",
            _ => null,
        };
        var isXlsx = start is [(byte)'P', (byte)'K', < 8, ..];
        var isXls = start is [0xD0, 0xCF, 0x11, 0xE0, ..];
        return problem is null ? isXlsx || isXls : throw new InputException(path, problem);
    }

    public static InputException TooManyCells(string path) =>
        new(path, $"the file has more than the limit of {Figures.Text(Limits.Cells)} cells. Keep only the part needed.");

    private static bool IsMarkup(ReadOnlySpan<byte> start) =>
        System.Text.Encoding.UTF8.GetString(start).TrimStart('\uFEFF').TrimStart().ToUpperInvariant() is
            ['<', '!' or '?', ..] or ['<', 'H', 'T', 'M', 'L', ..];

    private Sheet LoadText(Stream stream)
    {
        using var text = Records(stream);
        var rows = new List<Cell[]>();
        var padded = new Dictionary<int, int>();
        var cells = 0;
        while (text.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (text.Cells() is not { Length: > 0 } row)
            {
                continue;
            }

            // A row costs memory of its own, so a file of very short ones is counted as larger than it is.
            cells += Math.Max(row.Length, 3);
            rows.Add(cells <= Limits.Cells ? row : throw TooManyCells(path));
            if (text.FieldCount > row.Length && text.Separator != ' ')
            {
                padded[row[0].Row] = text.FieldCount;
            }
        }

        return text.AsSheet(rows) with { PaddedLines = padded };
    }
}
