using System.Globalization;
using EpiFlow.Ingest.Counts;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using Microsoft.Data.Analysis;

namespace EpiFlow.Ingest.Readers;

/// <summary>Reads a contact matrix: a square with or without labels along its top and side, or a row for each pair of ages.</summary>
internal static class ContactReader
{
    private const string ByAge = "contact_";
    private const int PremBands = 16;
    private const int PremBandYears = 5;

    /// <summary>A matrix with this many rows or more can only be by single years of age.</summary>
    private const int SingleYears = 70;

    public static TidyTable Read(SheetFile file, ReadOptions options)
    {
        var log = new ReadLog();
        var sheet = ChooseSheet(file, options, log);
        var matrix = LongMatrix.On(sheet, options, log) ?? MatrixEdges.Read(sheet, log);
        var (top, side, rows) = matrix.InOrder();
        var cells = rows.SelectMany(row => row);
        var numbers = NumberReader.For(sheet, cells, NumberNature.Fractions, options);
        var ages = FirstAges(sheet, top, side, rows.Count, options, log);
        var columns = Enumerable.Range(0, rows.Count).Select(column => new DoubleDataFrameColumn(
            ages is null ? $"cohort_{column + 1}" : $"{ByAge}{ages[column]}",
            rows.Select(row => numbers.ReadCount(row[column])
                ?? throw sheet.Error(row[column], "a contact matrix can have no missing value. Write 0 for none."))));
        log.NoteCells(sheet, cells);
        log.Note("Units", "the contacts that one person in the row's group has with the column's group");
        log.Note("Groups", ages is null ? $"{rows.Count}, without ages" : string.Join(", ", AgeBand.Starting(ages)));
        return new TidyTable(new DataFrame(columns))
        {
            Origin = sheet.Name is null ? "" : $"sheet '{sheet.Name}'",
            Explanation = log.Explanation,
            Warnings = [.. log.Warnings.Distinct()],
        };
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

    private static Sheet ChooseSheet(SheetFile file, ReadOptions options, ReadLog log)
    {
        var all = file.Sheets(options.Sheet ?? options.Region)
            .Where(sheet => sheet.Rows.Any(MatrixCells.IsNumeric) || LongMatrix.IsOn(sheet))
            .ToList();
        var sheets = HiddenSheets.PreferVisible(all, sheet => sheet, options, log.Warnings);
        return sheets is [var only] ? only : throw new InputException(file.Path, sheets.Count == 0
            ? "found no contact matrix, which is a square of numbers or a row for each pair of ages."
            : $"there are {sheets.Count} sheets of numbers. "
                + $"Choose with {ReadOptions.Name("sheet")}: {Labels.List(sheets.Select(sheet => sheet.Name!))}.");
    }

    private static IReadOnlyList<int>? FirstAges(Sheet sheet, Cell[] top, Cell[] side, int size, ReadOptions options, ReadLog log)
    {
        if (options.Ages.Count > 0)
        {
            return options.Ages.Count == size && options.Ages.Zip(options.Ages.Skip(1)).All(pair => pair.First < pair.Second)
                ? options.Ages
                : throw new InputException(
                    sheet.Position, $"the matrix has {size} rows, so {ReadOptions.Name("ages")} needs {size} rising ages.");
        }

        var across = Labelled(sheet, top, size, log);
        var down = Labelled(sheet, side, size, log);
        if (across is not null && down is not null && side.Any(AgeText.IsBand) && !across.SequenceEqual(down))
        {
            throw sheet.Error(side[0], "the matrix's rows and columns have different age bands. Give both the same.");
        }

        if ((across ?? down) is null && top.Concat(side).Any(AgeText.IsBand)
            && top.Concat(side).Where(cell => AgeText.ReadOrRestore(cell) is null).Take(1).ToList() is [var odd])
        {
            log.Warn(sheet.PlaceOf(odd), $"{odd.Found} is not an age band as the other labels are, so the labels were not read as ages.");
        }

        return across ?? down ?? size switch
        {
            PremBands => [.. Enumerable.Range(0, size).Select(row => PremBandYears * row)],
            >= SingleYears => [.. Enumerable.Range(0, size)],
            _ => null,
        };
    }

    /// <summary>The first age of each label along one edge; null where they are not ages, or only count the rows.</summary>
    private static List<int>? Labelled(Sheet sheet, Cell[] edge, int size, ReadLog log)
    {
        var labels = edge.Select(AgeText.ReadOrRestore).OfType<AgeLabel>().ToList();
        var areBare = labels.All(label => label.Form == AgeForm.Bare);
        if (edge.Length != size || labels.Count != size || (areBare && labels[^1].Band.From <= size))
        {
            return null;
        }

        // On a matrix, bare numbers can only be first ages, so reading them so needs no warning.
        var grouping = new Grouping(sheet, edge, mayBeNames: false, areBare ? new ReadLog() : log);
        return edge.Select(cell => grouping.Of(cell).Group).SequenceEqual(Enumerable.Range(0, size))
            ? [.. grouping.Groups.Select(group => group.Ages!.Value.From)]
            : throw sheet.Error(
                edge[0], "the matrix's age bands must each come once, youngest first. Put its rows and columns in that order.");
    }
}
