using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <param name="Header">The header's row, if there is one.</param>
/// <param name="First">The first row after the header.</param>
/// <param name="IsEntry">Whether a row is plainly one of the table's entries.</param>
internal sealed record TableStart(int? Header, int First, Func<Cell[], bool> IsEntry);

/// <summary>Recognises the row at which a table begins whose entries run down.</summary>
/// <param name="byAge">Entries are known by an age, as in a population, and not by a period.</param>
internal sealed class TableStarts(IReadOnlyList<Cell[]> rows, ColumnNames named, bool byAge)
{
    /// <summary>How far below its heading a column's first entry may be.</summary>
    private const int Reach = 4;

    /// <summary>Whether it gives the units of the columns, or only dashes for none.</summary>
    public static bool IsUnits(Cell[] row)
    {
        var cells = row.Skip(1).Filled().ToList();
        return row.All(NumberText.IsMissing) || (cells.Count > 1 && cells.All(cell => Vocabulary.Unit.IsMatch(Labels.Key(cell.Text))));
    }

    /// <summary>A header with a heading that is known, above what such a heading promises.</summary>
    public TableStart? Labelled(int row)
    {
        if (rows[row].Filled().Count() < 2 || row + 1 == rows.Count)
        {
            return null;
        }

        var promises = rows[row].Filled().Select(Promised).OfType<Promise>().OrderBy(promise => promise.Rank);
        return (byAge ? AgesAcross(row) : null)
            ?? promises.Select(promise => Kept(promise, row)).FirstOrDefault(start => start is not null);
    }

    /// <summary>A column of dates or ages under an unknown heading, or under none.</summary>
    public TableStart? Unlabelled(int row)
    {
        var column = Array.FindIndex(rows[row], Begins);
        if (column < 0 || !rows[row].Any(NumberText.IsNumber) || (row + 1 < rows.Count && !Continues(rows[row + 1].At(column))))
        {
            return null;
        }

        return new(HeaderAbove(row), row, cells => Begins(cells.At(column)));

        bool Begins(Cell cell) => byAge ? AgeText.IsBand(cell) : DateText.Written(cell) is not null;

        bool Continues(Cell cell) => DateText.Written(cell) is not null || (byAge && AgeText.ReadOrRestore(cell) is not null);
    }

    private int? HeaderAbove(int row)
    {
        if (row == 0 || rows[row - 1].Length <= 1)
        {
            return null;
        }

        return row > 1 && IsUnits(rows[row - 1]) && rows[row - 2].Length > 1 ? row - 2 : row - 1;
    }

    /// <summary>A header of ages above a row for each place. An entry has numbers that cannot be ages themselves.</summary>
    private TableStart? AgesAcross(int row)
    {
        var ages = AgeHeadings.Among(rows[row]).Count;
        var isHeader = ages > 2 || (ages == 2 && !rows[row].Any(NumberText.IsNumber));
        return isHeader && rows[row + 1].Any(NumberText.IsNumber)
            ? new(row, row + 1, cells => cells.Count(IsPeople) >= Math.Min(ages, 3))
            : null;

        static bool IsPeople(Cell cell) => cell.IsTyped || NumberText.Integer(cell) > AgeText.Oldest;
    }

    /// <summary>The table that a heading begins, if what it promises comes within reach, and before any line of words alone.</summary>
    private TableStart? Kept(Promise promise, int header)
    {
        var below = Enumerable.Range(header + 1, Math.Min(Reach, rows.Count - header - 1)).ToList();
        var first = below.Find(row => !rows[row].At(promise.Column).IsBlank && (promise.IsKeptBy(rows[row]) || IsWords(row)));
        return first > 0 && promise.IsKeptBy(rows[first])
            ? new(header, below.Find(row => row == first || HasNumbers(row)), promise.IsKeptBy)
            : null;

        bool HasNumbers(int row) => rows[row].Any(NumberText.IsNumber);

        bool IsWords(int row) => !HasNumbers(row) && !IsUnits(rows[row]);
    }

    private Promise? Promised(Cell heading) => byAge ? OfAges(heading) : OfPeriods(heading);

    private Promise? OfPeriods(Cell heading) => TimeRoles.Of(heading, named) switch
    {
        TimeRole.None or TimeRole.Year => null,
        var role => new(heading.Column, Rank: (int)role, cell => role.Fits(cell)),
    };

    private Promise? OfAges(Cell heading) => Labels.Key(heading.Text) switch
    {
        var key when Vocabulary.Age.IsMatch(key) || key == Labels.Key(named.Age ?? "age") =>
            new(heading.Column, Rank: 0, cell => AgeText.ReadOrRestore(cell) is not null),
        var key when Vocabulary.Cohort.IsMatch(key) || key == Labels.Key(named.Cohort ?? "cohort") =>
            new(heading.Column, Rank: 1, cell => !cell.IsBlank),
        _ => null,
    };

    /// <summary>What a known heading says must stand in its column. That of the lowest rank is tried first.</summary>
    private sealed record Promise(int Column, int Rank, Func<Cell, bool> Fits)
    {
        public bool IsKeptBy(Cell[] row) => Fits(row.At(Column));
    }
}
