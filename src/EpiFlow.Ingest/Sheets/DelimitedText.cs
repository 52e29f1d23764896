using CsvHelper;
using EpiFlow.Ingest.Text;

namespace EpiFlow.Ingest.Sheets;

/// <summary>Streams the records of delimited text in any encoding and with any separator.</summary>
internal sealed class DelimitedText : IDisposable
{
    private readonly CsvReader reader;
    private readonly string path;

    public DelimitedText(Stream stream, string path)
    {
        this.path = path;
        var text = TextFile.Decode(stream, path);
        var sample = new char[1 << 16];
        Separator = Separators.Detect(new string(sample, 0, text.ReadBlock(sample)));
        stream.Position = 0;
        text.DiscardBufferedData();
        reader = CsvReader.Create(text, new CsvReaderOptions
        {
            Separator = Separator,
            HasHeader = false,
            TrimWhitespace = Separator is not (' ' or '\t'),
            TrackLineNumbers = true,
            PoolStrings = true,
            MaxRecordSize = Limits.LineCharacters,
            OnMalformedRecord = record => RefuseOpenQuote(record.Reason),
        });
    }

    public char Separator { get; }

    public bool Read()
    {
        try
        {
            return reader.Read();
        }
        catch (Exception error) when (error is CsvFormatException or InvalidDataException)
        {
            throw new InputException(
                path, $"a line is longer than the limit of {Limits.Size(Limits.LineCharacters)}. Look for a quotation mark left open.");
        }
    }

    /// <summary>A field of the current record as UTF-8, for passing over rows without making strings of them.</summary>
    public ReadOnlySpan<byte> Bytes(int column) => column < reader.FieldCount ? reader.GetSpan(column) : [];

    /// <summary>The current record. Where spaces separate the fields, a run of them is one separator.</summary>
    public Cell[] Cells()
    {
        var line = (int)reader.LineNumber;
        var cells = new List<Cell>();
        for (var field = 0; field < reader.FieldCount; field++)
        {
            if (cells.Count == Limits.Columns)
            {
                throw new InputException($"{path}, line {line}", $"there are more than the limit of {Limits.Columns} columns.");
            }

            if (Separator != ' ' || !reader.IsEmpty(field))
            {
                cells.Add(Cell.Of(reader.GetString(field), line, cells.Count));
            }
        }

        return cells.ToArray().WithoutTrailingBlanks();
    }

    public void Dispose() => reader.Dispose();

    /// <summary>A stray quotation mark in a note is harmless, but one left open would swallow the rest of the table.</summary>
    private void RefuseOpenQuote(CsvMalformedReason reason)
    {
        if (reason == CsvMalformedReason.UnterminatedQuote)
        {
            throw new InputException(
                path, "a quotation mark is never closed, so the file may have been cut short. Close it, or download the file again.");
        }
    }
}
