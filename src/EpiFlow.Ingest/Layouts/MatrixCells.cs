using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>A square of numbers found on a sheet, without its totals.</summary>
/// <param name="Top">The labels of its columns, if any.</param>
/// <param name="Side">The cell before each row, if there is a column there.</param>
/// <param name="Rows">Its numbers.</param>
internal sealed record MatrixCells(Cell[] Top, Cell[] Side, List<Cell[]> Rows)
{
    /// <summary>A row of the matrix has a label at most; a title or a note has more words than numbers.</summary>
    public static bool IsNumeric(Cell[] row)
    {
        var numbers = row.Count(NumberText.IsNumber);
        var filled = row.Filled().Count();
        return numbers == 1 ? filled == 1 : numbers > 1 && 2 * numbers >= filled;
    }

    public static MatrixCells On(Sheet sheet)
    {
        var rows = sheet.Rows.Where(IsNumeric).ToList();
        var above = sheet.Rows.TakeWhile(row => !IsNumeric(row)).ToList();
        var header = above.FindLast(row => row.Count(AgeText.IsBand) > 1) ?? above.LastOrDefault([]);
        if (rows.All(row => row.Length > 2 && row.Length == rows[0].Length && IsLabel(row[^1])))
        {
            // A last column of words labels the rows, unless they have labels already.
            header = Array.FindAll(header, cell => cell.Column != rows[0][^1].Column);
            rows = rows.ConvertAll(row => IsLabel(row[0]) ? row[..^1] : [row[^1], .. row[..^1]]);
        }

        rows = Trimmed(rows, header);
        var width = rows.CountBy(row => row.Length).MaxBy(count => count.Value).Key;
        var first = Enumerable.Range(0, width).FirstOrDefault(IsMostlyNumbers);
        if (HasNumberedTop(rows, first, width))
        {
            header = rows[0];
            rows = rows[1..];
        }

        var hasNumberedSide = width - first == rows.Count + 1 && Rises(rows.Select(row => row.At(first)));
        first += hasNumberedSide ? 1 : 0;
        RefuseUnlessSquare(sheet, rows, first, width);
        if (header.Length < 2 && IsRowOfLabels(rows[0][first..], rows.Skip(1).SelectMany(row => row)))
        {
            throw sheet.Error(rows[0][first], "this row seems to number the columns, which leaves the matrix a row short. "
                + "If the file was cut short, complete it; if these are contacts, put a row of labels above them.");
        }

        return new(
            Top: [.. header.Filled().Where(cell => !IsTotal(cell)).TakeLast(rows.Count)],
            Side: first == 0 ? [] : [.. rows.Select(row => row[first - 1])],
            Rows: rows.ConvertAll(row => row[first..]));

        bool IsMostlyNumbers(int column) => 2 * rows.Count(row => NumberText.IsNumber(row.At(column))) > rows.Count;
    }

    /// <summary>Where both edges have the same labels, these say what each number is, so any order of rows and columns will do.</summary>
    public MatrixCells InOrder()
    {
        var top = Top.Select(Identity).ToList();
        var side = Side.Select(Identity).ToList();
        if (top.Distinct().Count() != Rows.Count || !top.ToHashSet().SetEquals(side))
        {
            return this;
        }

        var areAges = Top.Any(AgeText.IsBand);
        var columns = Enumerable.Range(0, top.Count)
            .OrderBy(column => areAges ? AgeText.ReadOrRestore(Top[column])?.Band.From : 0)
            .ToList();
        Cell[] labels = [.. columns.Select(column => Top[column])];
        return new(labels, labels, columns.ConvertAll(row => columns.Select(column => Rows[side.IndexOf(top[row])][column]).ToArray()));

        static string Identity(Cell label) => AgeText.ReadOrRestore(label)?.Band.ToString() ?? Labels.Key(label.Text);
    }

    public MatrixCells Transposed() =>
        new(Side, Top, [.. Enumerable.Range(0, Rows.Count).Select(column => Rows.Select(row => row[column]).ToArray())]);

    private static bool IsLabel(Cell cell) => !NumberText.IsNumber(cell) && (AgeText.IsBand(cell) || !NumberText.IsMissing(cell));

    private static bool IsTotal(Cell cell) => Vocabulary.Total.IsMatch(Labels.Key(cell.Text));

    /// <summary>Leaves out totals, and empty columns that only space the others.</summary>
    private static List<Cell[]> Trimmed(List<Cell[]> rows, Cell[] header)
    {
        var kept = rows.Count > 1 && IsTotal(rows[^1].Filled().First()) ? rows[..^1] : rows;
        var width = kept.Max(row => row.Length);
        var last = header.Count(IsTotal) == 1 && header.Length > 2 && IsTotal(header[^1]) ? width - 1 : width;
        var used = kept.SelectMany(row => row.Filled()).Select(cell => (int)cell.Column).Where(column => column < last).ToHashSet();
        return used.Count == 0
            ? kept
            : [.. kept.Select(row => Array.FindAll(row, cell => used.Contains(cell.Column))).Where(row => row.Length > 0)];
    }

    /// <summary>Labels that are numbers show by rising from 0 or 1, and by a row too many or a corner with no number.</summary>
    private static bool HasNumberedTop(List<Cell[]> rows, int first, int width)
    {
        var top = rows[0].Skip(first);
        var side = rows.Skip(1).Select(row => row.At(first));
        return (rows.Count == width - first + 1 && Rises(top.Filled()))
            || (!NumberText.IsNumber(rows[0].At(first)) && Rises(top.Skip(1)) && Rises(side));
    }

    private static bool Rises(IEnumerable<Cell> cells) =>
        cells.Select(NumberText.Integer).ToList() is [0 or 1, _, ..] labels
            && labels.Zip(labels.Skip(1)).All(pair => pair.Second > pair.First);

    private static void RefuseUnlessSquare(Sheet sheet, List<Cell[]> rows, int first, int width)
    {
        var size = width - first;
        if (rows.Find(row => row.Length != width) is { } ragged)
        {
            throw sheet.Error(ragged[^1], $"this row has {ragged.Length - first} values, but the others have {size}. Complete it.");
        }

        if (rows.Count != size)
        {
            throw new InputException(sheet.Position, $"a contact matrix is square, but this has {rows.Count} rows of {size} numbers. "
                + "If the file was cut short, complete it or download it again.");
        }
    }

    /// <summary>Numbered labels over one row too few make a square too. Real contacts hardly rise evenly in whole numbers.</summary>
    private static bool IsRowOfLabels(Cell[] top, IEnumerable<Cell> below) =>
        top.Length > 2
        && Rises(top)
        && top.Zip(top.Skip(1), (before, after) => NumberText.Integer(after) - NumberText.Integer(before)).Distinct().Count() == 1
        && below.Any(cell => NumberText.Read(cell) % 1 > 0);
}
