using System.Globalization;
using EpiFlow.Ingest.Counts;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using Microsoft.Data.Analysis;

namespace EpiFlow.Ingest.Readers;

/// <summary>Reads a square contact matrix, with or without labels along its top and side.</summary>
internal static class ContactReader
{
    private const string ByAge = "contact_";
    private const int PremBands = 16;

    /// <summary>A matrix with this many rows or more can only be by single years of age.</summary>
    private const int SingleYears = 70;

    public static TidyTable Read(string path, ReadOptions options, CancellationToken cancellation)
    {
        var sheets = SheetFile.Load(path, options.Sheet ?? options.Region, cancellation)
            .Where(sheet => sheet.Rows.Any(Square.IsNumeric)).ToList();
        if (sheets is not [var sheet])
        {
            throw new InputException(path, sheets.Count == 0
                ? "found no contact matrix, which is a square of numbers."
                : $"there are {sheets.Count} sheets of numbers. "
                    + $"Choose with {ReadOptions.Name("sheet")}: {Labels.List(sheets.Select(each => each.Name!))}.");
        }

        var (top, side, rows) = Square.On(sheet).InOrder();
        var numbers = NumberReader.For(sheet, rows.SelectMany(row => row), NumberNature.Fractions, options);
        var warnings = new List<string>();
        var ages = FirstAges(sheet, top, side, rows.Count, options, warnings);
        var columns = Enumerable.Range(0, rows.Count).Select(column => new DoubleDataFrameColumn(
            ages is null ? $"cohort_{column + 1}" : $"{ByAge}{ages[column]}",
            rows.Select(row => numbers.ReadCount(row[column])
                ?? throw sheet.Error(row[column], "a contact matrix can have no missing value. Write 0 for none."))));
        var origin = sheet.Name is null ? "" : $"sheet '{sheet.Name}'";
        return new TidyTable(new DataFrame(columns)) { Origin = origin, Warnings = [.. warnings.Distinct()] };
    }

    /// <summary>The matrix of a table that <see cref="Read"/> made, with its age bands where they are known.</summary>
    public static (double[][] Values, AgeBand[]? Ages) Matrix(TidyTable table)
    {
        var names = table.Frame.Columns.Select(column => column.Name).ToList();
        var ages = names[0].StartsWith(ByAge, StringComparison.Ordinal)
            ? AgeBand.Starting(names.ConvertAll(name => int.Parse(name.AsSpan(ByAge.Length), CultureInfo.InvariantCulture)))
            : null;
        return ([.. table.Frame.Rows.Select(row => row.Cast<double>().ToArray())], ages);
    }

    private static IReadOnlyList<int>? FirstAges(Sheet sheet, Cell[] top, Cell[] side, int size, ReadOptions options, List<string> warnings)
    {
        if (options.Ages.Count > 0)
        {
            return options.Ages.Count == size && options.Ages.Zip(options.Ages.Skip(1)).All(pair => pair.First < pair.Second)
                ? options.Ages
                : throw new InputException(
                    sheet.Place, $"the matrix has {size} rows, so {ReadOptions.Name("ages")} needs {size} rising ages.");
        }

        var (across, down) = (Labelled(sheet, top, size, warnings), Labelled(sheet, side, size, warnings));
        if (across is not null && down is not null && side.Any(AgeText.IsBand) && !across.SequenceEqual(down))
        {
            throw sheet.Error(side[0], "the matrix's rows and columns have different age bands. Give both the same.");
        }

        return across ?? down ?? (size == PremBands || size >= SingleYears
            ? [.. Enumerable.Range(0, size).Select(row => size == PremBands ? 5 * row : row)]
            : null);
    }

    private static List<int>? Labelled(Sheet sheet, Cell[] header, int size, List<string> warnings)
    {
        var labels = header.Select(AgeText.ReadOrRestore).ToList();
        if (labels.Count == size && labels.All(label => label is not null)
            && (labels.Any(label => label?.Form != AgeForm.Bare) || labels[^1]!.Value.Band.From > size))
        {
            var grouping = new Grouping(sheet, header, mayBeNames: false, labels.All(label => label?.Form == AgeForm.Bare) ? [] : warnings);
            return header.Select(cell => grouping.Of(cell).Group).SequenceEqual(Enumerable.Range(0, size))
                ? [.. grouping.Groups.Select(group => group.Ages!.Value.From)]
                : throw sheet.Error(
                    header[0], "the matrix's age bands must each come once, youngest first. Put its rows and columns in that order.");
        }

        return null;
    }
}
