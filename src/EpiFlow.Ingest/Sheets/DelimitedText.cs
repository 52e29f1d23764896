using System.Runtime.CompilerServices;
using System.Text;
using CsvHelper;
using EpiFlow.Ingest.Text;

namespace EpiFlow.Ingest.Sheets;

/// <summary>Streams the records of delimited text in any encoding and with any separator.</summary>
internal sealed class DelimitedText : IDisposable
{
    private const int SampleCharacters = 1 << 16;

    /// <summary>Trimming makes CsvHelper three times slower, so text of this size is trimmed only if its first lines are padded.</summary>
    private const int MinUntrimmedBytes = 16 << 20;

    private readonly CsvReader _reader;
    private readonly string _path;
    private readonly Encoding _encoding;
    private readonly bool _endsMidLine;
    private Action<string>? _warnOfGarbling;
    private int? _shortLine;

    /// <param name="warnOfGarbling">Told of the first cell that seems to have been decoded wrongly.</param>
    public DelimitedText(Stream stream, string path, Action<string> warnOfGarbling)
    {
        _path = path;
        _warnOfGarbling = warnOfGarbling;
        _endsMidLine = EndsMidLine(stream);
        var text = TextFile.Decode(stream, path);
        _encoding = text.CurrentEncoding;
        var sample = new char[SampleCharacters];
        Separator = Separators.Detect(new string(sample, 0, text.ReadBlock(sample)));
        stream.Position = 0;
        text.DiscardBufferedData();
        var options = new CsvReaderOptions
        {
            Separator = Separator,
            HasHeader = false,
            TrimWhitespace = Separator is not (' ' or '\t') && (stream.Length < MinUntrimmedBytes || HasPadding(sample)),
            TrackLineNumbers = true,
            PoolStrings = true,
            MaxRecordSize = Limits.LineCharacters,
            OnMalformedRecord = record => RefuseOpenQuote(record.Reason),
        };

        // CsvHelper works on UTF-8, so text that has been found to be that need not be decoded and encoded again.
        var isUtf8 = _encoding.CodePage == Encoding.UTF8.CodePage && !sample.AsSpan().StartsWith('\uFEFF');
        _reader = isUtf8 ? CsvReader.Create(stream, options, leaveOpen: true) : CsvReader.Create(text, options);
    }

    public char Separator { get; }

    /// <summary>The fields of the current record, blank ones included.</summary>
    public int FieldCount { get; private set; }

    public int Line => (int)_reader.LineNumber;

    public bool Read()
    {
        try
        {
            if (!_reader.Read())
            {
                return false;
            }

            _shortLine = _reader.FieldCount < FieldCount ? (int)_reader.LineNumber : null;
            FieldCount = _reader.FieldCount;
            return true;
        }
        catch (Exception error) when (error is CsvFormatException or InvalidDataException)
        {
            throw new InputException(
                _path, $"a line is longer than the limit of {Limits.Size(Limits.LineCharacters)}. Look for a quotation mark left open.");
        }
    }

    /// <summary>A field of the current record as UTF-8, for passing over rows without making strings of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Bytes(int column) => column < _reader.FieldCount ? _reader.GetSpan(column) : [];

    /// <summary>The current record. Where spaces separate the fields, a run of them is one separator.</summary>
    public Cell[] Cells()
    {
        var line = (int)_reader.LineNumber;
        var cells = new List<Cell>();
        for (var field = 0; field < _reader.FieldCount; field++)
        {
            if (cells.Count == Limits.Columns)
            {
                throw new InputException($"{_path}, line {line}", $"there are more than the limit of {Limits.Columns} columns.");
            }

            if (Separator != ' ' || !_reader.IsEmpty(field))
            {
                cells.Add(Checked(_reader.GetString(field), line, cells.Count));
            }
        }

        return cells.ToArray().WithoutTrailingBlanks();
    }

    /// <summary>Once all is read: a sheet of the rows that were kept, with what the file showed of itself.</summary>
    public Sheet AsSheet(IReadOnlyList<Cell[]> rows) => new(_path, Name: null, rows)
    {
        Separator = Separator,
        UnfinishedLine = _endsMidLine && Separator != ' ' ? _shortLine : null,
    };

    public void Dispose() => _reader.Dispose();

    private bool HasPadding(ReadOnlySpan<char> sample) =>
        sample.Contains('\t') || sample.IndexOf([Separator, ' ']) >= 0 || sample.IndexOf([' ', Separator]) >= 0;

    private Cell Checked(string text, int line, int column)
    {
        var cell = Cell.Of(text, line, column);
        if (_warnOfGarbling is not null && Garbling.Shows(text, _encoding))
        {
            _warnOfGarbling($"{AsSheet([]).PlaceOf(cell)}: {Garbling.Problem(cell.Quoted, _encoding)}");
            _warnOfGarbling = null;
        }

        return cell;
    }

    /// <summary>Zeros are passed over, as the wide encodings put them round a line end.</summary>
    private static bool EndsMidLine(Stream stream)
    {
        Span<byte> end = stackalloc byte[(int)Math.Min(4, stream.Length)];
        stream.Position = stream.Length - end.Length;
        stream.ReadExactly(end);
        return end.TrimEnd((byte)0) is not [.., (byte)'\n' or (byte)'\r'];
    }

    /// <summary>A stray quotation mark in a note is harmless, but one left open would swallow the rest of the table.</summary>
    private void RefuseOpenQuote(CsvMalformedReason reason)
    {
        if (reason == CsvMalformedReason.UnterminatedQuote)
        {
            throw new InputException(
                _path, "a quotation mark is never closed, so the file may have been cut short. Close it, or download the file again.");
        }
    }
}
