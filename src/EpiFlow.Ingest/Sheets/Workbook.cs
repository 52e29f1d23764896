using System.IO.Compression;
using EpiFlow.Ingest.Values;
using ExcelDataReader.Exceptions;

namespace EpiFlow.Ingest.Sheets;

/// <summary>Loads the sheets of an .xlsx, .xls or .ods workbook, within the limits.</summary>
internal static class Workbook
{
    /// <summary>Excel cuts a sheet's name to this length.</summary>
    private const int MaxNameLength = 31;

    /// <summary>Every sheet, or only the one wanted. The cells of sheets that cannot be the one wanted are not read.</summary>
    public static IReadOnlyList<Sheet> Load(Stream stream, string path, string? wanted, CancellationToken cancellation)
    {
        try
        {
            var loader = new SheetLoader(path, name => wanted is null || Labels.Same(name, wanted) || Begins(name, wanted), cancellation);
            var isArchive = stream.ReadByte() == 'P';
            stream.Position = 0;
            var sheets = isArchive ? FromArchive(stream, loader) : XlsWorkbook.Sheets(stream, loader);
            return wanted is null ? sheets : [Choose(sheets, wanted, path)];
        }
        catch (InvalidPasswordException)
        {
            throw new InputException(path, "the workbook has a password. Save a copy without one.");
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            // Damage shows as whatever exception the damaged part happens to cause.
            throw new InputException(
                path, $"the workbook is damaged or incomplete ({error.Message.TrimEnd('.')}). Save or download it again.");
        }
    }

    /// <summary>An entry is never unpacked beyond the size that it declares, so the declared sizes bound the work.</summary>
    private static List<Sheet> FromArchive(Stream stream, SheetLoader loader)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > Limits.UnpackedBytes)
        {
            throw new InputException(
                loader.Path,
                $"the workbook unpacks to more than the limit of {Limits.Size(Limits.UnpackedBytes)}. Keep only the sheets needed.");
        }

        return OdsWorkbook.Sheets(archive, loader) ?? XlsxWorkbook.Sheets(archive, loader) ?? throw new InputException(
            loader.Path, "this archive is not an .xlsx or .ods workbook. Unpack it or, if it is a spreadsheet, save it as .xlsx.");
    }

    /// <summary>The sheet of that name, or else the only one whose name begins with those words.</summary>
    private static Sheet Choose(List<Sheet> sheets, string wanted, string path)
    {
        if (sheets.Find(sheet => string.Equals(sheet.Name, wanted, StringComparison.OrdinalIgnoreCase)) is { } exact)
        {
            return exact;
        }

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
}
