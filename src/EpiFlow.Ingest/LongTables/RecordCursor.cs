using System.Runtime.CompilerServices;
using System.Text;
using EpiFlow.Ingest.Sheets;

namespace EpiFlow.Ingest.LongTables;

/// <summary>
/// A forward-only view of the rows below a line, in streamed text or on a loaded sheet. It makes no strings of text unless it is asked
/// for cells. One sealed class serves both, so that the calls made for every field can be inlined.
/// </summary>
internal sealed class RecordCursor : IDisposable
{
    private readonly DelimitedText? _text;
    private readonly IEnumerator<Cell[]>? _loaded;
    private readonly int _header;

    public RecordCursor(DelimitedText text, int header)
    {
        _text = text;
        _header = header;
    }

    public RecordCursor(Sheet sheet, int header) => _loaded = sheet.Rows.SkipWhile(row => row[0].Row <= header).GetEnumerator();

    /// <summary>The current row's line, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>The fields of the current row, blank ones included.</summary>
    public int FieldCount => _text?.FieldCount ?? Cells().Length;

    /// <exception cref="InputException">The text ends in the middle of a row.</exception>
    public bool Read()
    {
        if (_text is null)
        {
            Line = _loaded!.MoveNext() ? _loaded.Current[0].Row : 0;
            return Line > 0;
        }

        while (_text.Read())
        {
            Line = _text.Line;
            if (Line > _header)
            {
                return true;
            }
        }

        var sheet = _text.AsSheet([]);
        return sheet.UnfinishedLine is { } line && line > _header ? throw sheet.CutShort([new Cell("", line, 0)])! : false;
    }

    /// <summary>A field of the current row as UTF-8, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Bytes(int column) => _text is not null ? _text.Bytes(column) : LoadedBytes(column);

    public Cell[] Cells() => (_text?.Cells() ?? _loaded!.Current) is { Length: > 0 } cells ? cells : [new Cell("", Line, 0)];

    public void Dispose()
    {
        _text?.Dispose();
        _loaded?.Dispose();
    }

    private byte[] LoadedBytes(int column) => Encoding.UTF8.GetBytes(Cells().At(column).Text);
}
