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

    private readonly Stream _stream;
    private readonly SheetFile _file;
    private readonly Sheet? _loaded;

    private RecordFile(Stream stream, SheetFile file, string? sheet, Func<Sheet, bool> isWanted)
    {
        _stream = stream;
        _file = file;
        Sample = SheetFile.IsWorkbook(stream, file.Path) ? null! : SampleText();

        // Spaces that align columns leave empty fields between them, which only loading removes.
        if (Sample is null or { Separator: ' ' })
        {
            _loaded = Choose(file.Sheets(sheet), isWanted);
            Sample = _loaded with { Rows = [.. _loaded.Rows.Take(SampleRows)] };
        }
    }

    /// <summary>The first rows. It also words the position of any cell for a message.</summary>
    public Sheet Sample { get; }

    public string? Garbled => _file.Garbled;

    /// <param name="path">The file.</param>
    /// <param name="sheet">The worksheet, or the file within a zip file.</param>
    /// <param name="isWanted">Picks the worksheet where none is named.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static RecordFile Open(string path, string? sheet, Func<Sheet, bool> isWanted, CancellationToken cancellation)
    {
        var stream = PackedFiles.Open(path, Limits.StreamedBytes, sheet, cancellation);
        try
        {
            return new RecordFile(stream, new SheetFile(path, cancellation), sheet, isWanted);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>The rows below a line.</summary>
    public IRecords Below(int line) => _loaded is null ? new TextRecords(_file.Records(_stream), line) : new SheetRecords(_loaded, line);

    public void Dispose() => _stream.Dispose();

    private Sheet Choose(IReadOnlyList<Sheet> sheets, Func<Sheet, bool> isWanted)
    {
        var wanted = sheets.Where(isWanted).ToList();
        var candidates = wanted.Count > 0 ? wanted : sheets;
        var names = Labels.List(candidates.Select(sheet => sheet.Name ?? ""));
        return candidates is [var only]
            ? only
            : throw new InputException(_file.Path, $"the table could be on any of the sheets {names}. Choose with {ReadOptions.Name("sheet")}.");
    }

    private Sheet SampleText()
    {
        using var text = _file.Records(_stream);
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

        public bool Read() => ++_row < sheet.Rows.Count;

        public ReadOnlySpan<byte> Bytes(int column) => Encoding.UTF8.GetBytes(Cells().At(column).Text);

        public Cell[] Cells() => sheet.Rows[_row];

        public void Dispose()
        {
        }
    }
}
