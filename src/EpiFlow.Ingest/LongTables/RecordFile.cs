using EpiFlow.Ingest.Packing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>A file whose rows can be passed through more than once. Text is streamed, and a workbook's sheet is loaded.</summary>
internal sealed class RecordFile : IDisposable
{
    /// <summary>Enough rows to hold a title and the headings, and to tell what each column holds.</summary>
    private const int SampleRows = 400;

    /// <summary>A table's text is seldom more than this many times the size of its packed file.</summary>
    private const int MaxCompression = 100;

    private readonly Stream _stream;
    private readonly SheetFile _file;
    private readonly Sheet? _loaded;

    private RecordFile(Stream stream, SheetFile file, Sheet sample, Sheet? loaded)
    {
        _stream = stream;
        _file = file;
        _loaded = loaded;
        Sample = sample;
    }

    /// <summary>The first rows. It also words the position of any cell for a message.</summary>
    public Sheet Sample { get; }

    public string? Garbled => _file.Garbled;

    /// <summary>Whether the whole file is within the limits on what is loaded, judging by the size of its first rows.</summary>
    public bool CanBeLoaded => _stream.Length <= Math.Min(Limits.FileBytes, Limits.Cells * BytesPerCell);

    private double BytesPerCell => Sample.Rows.SelectMany(row => row).Select(cell => cell.Text.Length + 1.0).DefaultIfEmpty(1).Average();

    /// <summary>Opens text, or the one worksheet that has the headings that the options name.</summary>
    public static RecordFile Open(string path, ReadOptions options, CancellationToken cancellation)
    {
        if (OpenText(path, options.Sheet, 0, cancellation) is { } text)
        {
            return text;
        }

        var file = new SheetFile(path, cancellation);
        var sheet = Choose(path, file.Sheets(options.Sheet), LongColumns.Required(options));
        return new RecordFile(Stream.Null, file, sheet with { Rows = [.. sheet.Rows.Take(SampleRows)] }, sheet);
    }

    /// <summary>
    /// Null unless it is text of at least this size that can be streamed. A pipe is left unopened, as it can be read only once.
    /// </summary>
    public static RecordFile? OpenLargeText(string path, string? member, long minBytes, CancellationToken cancellation) =>
        new FileInfo(path) is { Exists: true } file && file.Length > minBytes / MaxCompression
            ? OpenText(path, member, minBytes, cancellation)
            : null;

    /// <summary>The rows below a line.</summary>
    public RecordCursor Below(int line) =>
        _loaded is null ? new RecordCursor(_file.Records(_stream), line) : new RecordCursor(_loaded, line);

    public void Dispose() => _stream.Dispose();

    /// <summary>Spaces that align columns leave empty fields between them, which only loading removes.</summary>
    private static RecordFile? OpenText(string path, string? member, long minBytes, CancellationToken cancellation)
    {
        var stream = PackedFiles.Open(path, Limits.StreamedBytes, member, cancellation);
        RecordFile? opened = null;
        try
        {
            var file = new SheetFile(path, cancellation);
            if (stream.Length >= minBytes && !SheetFile.IsWorkbook(stream, path)
                && SampleText(file, stream) is { Separator: not ' ' } sample)
            {
                opened = new RecordFile(stream, file, sample, loaded: null);
            }

            return opened;
        }
        finally
        {
            if (opened is null)
            {
                stream.Dispose();
            }
        }
    }

    private static Sheet Choose(string path, IReadOnlyList<Sheet> sheets, List<string> headings)
    {
        var wanted = sheets.Where(sheet => Headings.AreOn(sheet, headings)).ToList();
        var visible = wanted.FindAll(sheet => !sheet.IsHidden);
        var candidates = visible.Count > 0 ? visible : wanted.Count > 0 ? wanted : sheets;
        var names = Labels.List(candidates.Select(sheet => sheet.Name ?? ""));
        return candidates is [var only]
            ? only
            : throw new InputException(path, $"the table could be on any of the sheets {names}. Choose with {ReadOptions.Name("sheet")}.");
    }

    private static Sheet SampleText(SheetFile file, Stream stream)
    {
        using var text = file.Records(stream);
        var rows = new List<Cell[]>();
        while (rows.Count < SampleRows && text.Read())
        {
            if (text.Cells() is { Length: > 0 } row)
            {
                rows.Add(row);
            }
        }

        return text.AsSheet(rows);
    }
}
