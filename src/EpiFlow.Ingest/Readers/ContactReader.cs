using System.Globalization;
using EpiFlow.Ingest.Counts;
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
        var sheets = SheetFile.Load(path, options.Sheet ?? options.Region, cancellation).Where(sheet => sheet.Rows.Any(IsNumeric)).ToList();
        if (sheets is not [var sheet])
        {
            throw new InputException(path, sheets.Count == 0
                ? "found no contact matrix, which is a square of numbers."
                : $"there are {sheets.Count} sheets of numbers. "
                    + $"Choose with {ReadOptions.Name("sheet")}: {Labels.List(sheets.Select(each => each.Name!))}.");
        }

        var (header, rows) = Square(sheet);
        var numbers = NumberReader.For(sheet, rows.SelectMany(row => row), NumberNature.Fractions, options);
        var warnings = new List<string>();
        var ages = FirstAges(sheet, header, rows.Count, options, warnings);
        var columns = Enumerable.Range(0, rows.Count).Select(column => new DoubleDataFrameColumn(
            ages is null ? $"cohort_{column + 1}" : $"{ByAge}{ages[column]}",
            rows.Select(row => numbers.ReadCount(row[column])
                ?? throw sheet.Error(row[column], "a contact matrix can have no missing value. Write 0 for none."))));
        return new TidyTable(new DataFrame(columns)) { Origin = sheet.Name is null ? "" : $"sheet '{sheet.Name}'", Warnings = warnings };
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

    /// <summary>A row of the matrix has a label at most; a title or a note has more words than numbers.</summary>
    private static bool IsNumeric(Cell[] row) =>
        row.Count(NumberText.IsNumber) is > 0 and var numbers && 2 * numbers >= row.Filled().Count()
            && (numbers > 1 || row.Filled().Count() == 1);

    private static (Cell[] Header, List<Cell[]> Rows) Square(Sheet sheet)
    {
        var indexes = Enumerable.Range(0, sheet.Rows.Count).Where(row => IsNumeric(sheet.Rows[row])).ToList();
        var rows = indexes.ConvertAll(row => sheet.Rows[row]);
        var above = sheet.Rows.Take(indexes[0]).ToList();
        var header = above.FindLast(row => row.Count(AgeText.IsBand) > 1) ?? above.LastOrDefault([]);
        var width = rows.CountBy(row => row.Length).MaxBy(count => count.Value).Key;
        var first = Enumerable.Range(0, width)
            .FirstOrDefault(column => 2 * rows.Count(row => NumberText.IsNumber(row.At(column))) > rows.Count);

        // Labels that are numbers show by rising from 0 or 1, and by there being one row or column too many.
        var top = rows[0].Skip(first).ToList();
        var side = rows.Skip(1).Select(row => row.At(first)).ToList();
        if ((rows.Count == width - first + 1 && Rises(top.Filled()))
            || (!NumberText.IsNumber(rows[0].At(first)) && Rises(top.Skip(1)) && Rises(side)))
        {
            (header, rows) = (rows[0], rows[1..]);
        }

        first += width - first == rows.Count + 1 && Rises(rows.Select(row => row.At(first))) ? 1 : 0;
        if (rows.Find(row => row.Length != width) is { } ragged)
        {
            throw sheet.Error(
                ragged[^1], $"this row has {ragged.Length - first} values, but the others have {width - first}. Complete it.");
        }

        return rows.Count == width - first
            ? ([.. header.Filled().TakeLast(rows.Count)], rows.ConvertAll(row => row[first..]))
            : throw new InputException(
                sheet.Place, $"a contact matrix is square, but this has {rows.Count} rows of {width - first} numbers.");
    }

    private static bool Rises(IEnumerable<Cell> cells) =>
        cells.Select(NumberText.Integer).ToList() is [0 or 1, _, ..] labels
            && labels.Zip(labels.Skip(1)).All(pair => pair.Second > pair.First);

    private static IReadOnlyList<int>? FirstAges(Sheet sheet, Cell[] header, int size, ReadOptions options, List<string> warnings)
    {
        if (options.Ages.Count > 0)
        {
            return options.Ages.Count == size && options.Ages.Zip(options.Ages.Skip(1)).All(pair => pair.First < pair.Second)
                ? options.Ages
                : throw new InputException(
                    sheet.Place, $"the matrix has {size} rows, so {ReadOptions.Name("ages")} needs {size} rising ages.");
        }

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

        return size == PremBands || size >= SingleYears
            ? [.. Enumerable.Range(0, size).Select(row => size == PremBands ? 5 * row : row)]
            : null;
    }
}
