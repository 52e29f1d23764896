using System.Text;
using EpiFlow.Ingest.Packing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>A forward-only view of a table's rows, which makes no strings unless it is asked for cells.</summary>
internal interface IRecords : IDisposable
{
    /// <summary>The current row's line, from 1.</summary>
    int Line { get; }

    /// <summary>The fields of the current row, blank ones included.</summary>
    int FieldCount { get; }

    bool Read();

    /// <summary>A field of the current row as UTF-8, valid until the next call.</summary>
    ReadOnlySpan<byte> Bytes(int column);

    Cell[] Cells();
}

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
    public bool CanBeLoaded => _stream.Length <= Limits.FileBytes
        && _stream.Length <= Limits.Cells * Sample.Rows.SelectMany(row => row).Select(cell => cell.Text.Length + 1.0).DefaultIfEmpty(1).Average();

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

    /// <summary>Null unless it is text of at least this size that can be streamed. A pipe is left unopened, as it can be read only once.</summary>
    public static RecordFile? OpenLargeText(string path, string? member, long minBytes, CancellationToken cancellation) =>
        new FileInfo(path) is { Exists: true } file && file.Length > minBytes / MaxCompression ? OpenText(path, member, minBytes, cancellation) : null;

    /// <summary>The rows below a line.</summary>
    public IRecords Below(int line) => _loaded is null ? new TextRecords(_file.Records(_stream), line) : new SheetRecords(_loaded, line);

    public void Dispose() => _stream.Dispose();

    /// <summary>Spaces that align columns leave empty fields between them, which only loading removes.</summary>
    private static RecordFile? OpenText(string path, string? member, long minBytes, CancellationToken cancellation)
    {
        var stream = PackedFiles.Open(path, Limits.StreamedBytes, member, cancellation);
        RecordFile? opened = null;
        try
        {
            var file = new SheetFile(path, cancellation);
            if (stream.Length >= minBytes && !SheetFile.IsWorkbook(stream, path) && SampleText(file, stream) is { Separator: not ' ' } sample)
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

    private sealed class TextRecords(DelimitedText text, int header) : IRecords
    {
        public int Line => text.Line;

        public int FieldCount => text.FieldCount;

        public bool Read()
        {
            while (text.Read())
            {
                if (text.Line > header)
                {
                    return true;
                }
            }

            var sheet = text.AsSheet([]);
            return sheet.UnfinishedLine is { } line && line > header ? throw sheet.CutShort([new Cell("", line, 0)])! : false;
        }

        public ReadOnlySpan<byte> Bytes(int column) => text.Bytes(column);

        public Cell[] Cells() => text.Cells() is { Length: > 0 } cells ? cells : [new Cell("", Line, 0)];

        public void Dispose() => text.Dispose();
    }

    private sealed class SheetRecords(Sheet sheet, int header) : IRecords
    {
        private int _row = sheet.Rows.Count(row => row[0].Row <= header) - 1;

        public int Line => Cells()[0].Row;

        public int FieldCount => Cells().Length;

        public bool Read() => ++_row < sheet.Rows.Count;

        public ReadOnlySpan<byte> Bytes(int column) => Encoding.UTF8.GetBytes(Cells().At(column).Text);

        public Cell[] Cells() => sheet.Rows[_row];

        public void Dispose()
        {
        }
    }
}
