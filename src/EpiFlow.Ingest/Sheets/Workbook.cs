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
    private const int MaxNameLength = 31;

    /// <summary>Blank cells take time too, and one stray value in a far corner makes billions of them.</summary>
    private const long MaxArea = 20L * Limits.Cells;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static IReadOnlyList<Sheet> Load(Stream stream, string path, string? wanted, CancellationToken cancellation)
    {
        try
        {
            CheckArchive(stream, path);
            using var reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
            var sheets = Sheets(reader, path, wanted, cancellation);
            return wanted is null ? sheets : [Choose(sheets, wanted, path)];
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

    /// <summary>
    /// The sheets, with rows only in those that may be the one wanted. Moving to a sheet costs a pass over it, so this goes through
    /// them once, and stops at one with the very name: no other can have it.
    /// </summary>
    private static List<Sheet> Sheets(IExcelDataReader reader, string path, string? wanted, CancellationToken cancellation)
    {
        var sheets = new List<Sheet>();
        var cells = 0;
        var area = 0L;
        do
        {
            var name = reader.Name?.Trim() ?? "";
            List<Cell[]> rows = [];
            if (wanted is null || Labels.Same(name, wanted) || Begins(name, wanted))
            {
                area += (long)reader.RowCount * Math.Max(reader.FieldCount, 1);
                rows = area <= MaxArea ? Rows(reader, ref cells, path, cancellation) : throw SheetFile.TooManyCells(path);
            }

            if (wanted is not null && string.Equals(reader.Name, wanted, StringComparison.OrdinalIgnoreCase))
            {
                return [new Sheet(path, name, rows)];
            }

            sheets.Add(new Sheet(path, name, rows));
        }
        while (reader.NextResult());
        return sheets;
    }

    /// <summary>The sheet of that name, or else the only one whose name begins with those words.</summary>
    private static Sheet Choose(List<Sheet> sheets, string wanted, string path)
    {
        var same = sheets.FindAll(sheet => Labels.Same(sheet.Name!, wanted));
        if ((same.Count > 0 ? same : sheets.FindAll(sheet => Begins(sheet.Name!, wanted))) is [var only])
        {
            return only;
        }

        var names = Labels.List(sheets.Select(sheet => sheet.Name!), wanted);
        throw new InputException(path, $"there is no sheet '{wanted}'. Its sheets are {names}.") { TableAbsent = true };
    }

    /// <summary>Whether a name begins with the words wanted, or is as much of them as Excel keeps, perhaps with a space last.</summary>
    private static bool Begins(string name, string wanted) =>
        Labels.Key(name).StartsWith(Labels.Key(wanted) + " ", StringComparison.Ordinal)
        || (name.Length >= MaxNameLength - 1 && Labels.Key(wanted).StartsWith(Labels.Key(name), StringComparison.Ordinal));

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
