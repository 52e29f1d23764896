using System.IO.Compression;
using System.Text;
using EpiFlow.Ingest.Values;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace EpiFlow.Ingest.Sheets;

/// <summary>Loads the sheets of an .xlsx or .xls workbook, within the limits.</summary>
internal static class Workbook
{
    /// <summary>Excel cuts a sheet's name to this length.</summary>
    private const int LongestName = 31;

    /// <summary>Blank cells take time too, and one stray value in a far corner makes billions of them.</summary>
    private const long MostArea = 20L * Limits.Cells;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static IReadOnlyList<Sheet> Load(Stream stream, string path, string? wanted, CancellationToken cancellation)
    {
        try
        {
            CheckArchive(stream, path);
            using var reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
            var chosen = wanted is null ? null : Choose(Names(reader), wanted, path);
            var sheets = new List<Sheet>();
            var (cells, area) = (0, 0L);
            do
            {
                if (chosen is null || reader.Name == chosen)
                {
                    area += (long)reader.RowCount * Math.Max(reader.FieldCount, 1);
                    var rows = area <= MostArea ? Rows(reader, ref cells, path, cancellation) : throw SheetFile.TooManyCells(path);
                    sheets.Add(new Sheet(path, reader.Name?.Trim() ?? "", rows));
                }
            }
            while (reader.NextResult());
            return sheets;
        }
        catch (InvalidPasswordException)
        {
            throw new InputException(path, "the workbook has a password. Save a copy without one.");
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            // The library reports damage through whatever exception the damaged part happens to cause.
            throw new InputException(
                path, $"the workbook is damaged or incomplete ({error.Message.TrimEnd('.')}). Save or download it again.");
        }
    }

    /// <summary>An entry is never unpacked beyond the size that it declares, so the declared sizes bound the work.</summary>
    private static void CheckArchive(Stream stream, string path)
    {
        var isArchive = stream.ReadByte() == 'P';
        stream.Position = 0;
        if (!isArchive)
        {
            return;
        }

        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > Limits.UnpackedBytes)
        {
            throw new InputException(
                path, $"the workbook unpacks to more than the limit of {Limits.Size(Limits.UnpackedBytes)}. Keep only the sheets needed.");
        }

        if (!archive.Entries.Any(entry => entry.FullName.Contains("workbook", StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException(
                path, "this archive is not an Excel workbook. Unpack it or, if it is a spreadsheet, save it as .xlsx.");
        }

        stream.Position = 0;
    }

    private static List<string> Names(IExcelDataReader reader)
    {
        var names = new List<string>();
        do
        {
            names.Add(reader.Name ?? "");
        }
        while (reader.NextResult());
        reader.Reset();
        return names;
    }

    /// <summary>The sheet of that name, or else the only one whose name begins with those words.</summary>
    private static string Choose(List<string> names, string wanted, string path)
    {
        var key = Labels.Key(wanted);
        var found = names.FindAll(name => Labels.Key(name) == key);
        if (found.Count == 0)
        {
            found = names.FindAll(name => Labels.Key(name).StartsWith(key + " ", StringComparison.Ordinal)
                || (name.Length == LongestName && key.StartsWith(Labels.Key(name), StringComparison.Ordinal)));
        }

        return found.Count == 1
            ? found[0]
            : throw new InputException(
                path, $"there is no sheet '{wanted}'. Its sheets are {Labels.List(names, wanted)}.")
            { TableAbsent = true };
    }

    private static List<Cell[]> Rows(IExcelDataReader reader, ref int cells, string path, CancellationToken cancellation)
    {
        var rows = new List<Cell[]>();
        for (var number = 1; reader.Read(); number++)
        {
            cancellation.ThrowIfCancellationRequested();
            var length = Math.Min(reader.FieldCount, Limits.Columns);
            while (length > 0 && reader.GetValue(length - 1) is null)
            {
                length--;
            }

            cells += length;
            var row = cells <= Limits.Cells ? new Cell[length] : throw SheetFile.TooManyCells(path);
            for (var column = 0; column < length; column++)
            {
                row[column] = Cell.Of(reader.GetValue(column), number, column);
            }

            if (row.WithoutTrailingBlanks() is { Length: > 0 } filled)
            {
                rows.Add(filled);
            }
        }

        return rows;
    }
}
