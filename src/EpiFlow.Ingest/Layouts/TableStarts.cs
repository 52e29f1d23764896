using EpiFlow.Ingest.Parsing;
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
    private const int MaxRowsToFirstEntry = 4;

    /// <summary>Whether it gives the units of the columns, or only dashes for none.</summary>
    public static bool IsUnits(Cell[] row)
    {
        var cells = row.Skip(1).Filled().ToList();
        return row.All(NumberText.IsMissing) || (cells.Count > 1 && cells.All(cell => Vocabulary.Unit.IsMatch(Labels.Key(cell.Text))));
    }

    /// <summary>A header that has a known heading, such as "date" or "age", with values of that type beneath it.</summary>
    public TableStart? Labelled(int row)
    {
        if (rows[row].Filled().Count() < 2 || row + 1 == rows.Count)
        {
            return null;
        }

        var keys = rows[row].Filled().Select(KeyColumnUnder).OfType<KeyColumn>().OrderBy(key => key.Rank);
        return (byAge ? AgesAcross(row) : null)
            ?? keys.Select(key => StartOf(key, row)).FirstOrDefault(start => start is not null);
    }

    /// <summary>A column of dates, weeks such as 2020-W14, or ages under an unknown heading, or under none.</summary>
    public TableStart? Unlabelled(int row)
    {
        if (byAge && row == 0 && IsBareListOfAges())
        {
            return new TableStart(Header: null, row, cells => NumberText.IsNumber(cells[0]));
        }

        var column = Array.FindIndex(rows[row], Begins);
        if (column < 0 || !rows[row].Any(NumberText.IsNumber) || (row + 1 < rows.Count && !Continues(rows[row + 1].At(column))))
        {
            return null;
        }

        return new(HeaderAbove(row), row, cells => Begins(cells.At(column)));

        bool Begins(Cell cell) => byAge ? AgeText.IsBand(cell) : IsPeriod(cell);

        bool Continues(Cell cell) => IsPeriod(cell) || (byAge && AgeText.ReadOrRestore(cell) is not null);

        static bool IsPeriod(Cell cell) =>
            DateText.Written(cell) is not null || TimeRoles.NamesWeekOfYear(cell) || (cell.Column == 0 && DateText.IsCompact(cell));
    }

    /// <summary>Two columns of numbers and nothing else, of which the first rises from 0.</summary>
    private bool IsBareListOfAges() => rows.Count > 2
        && rows.All(row => row.Length == 2)
        && NumberText.Integer(rows[0][0]) == 0
        && rows.Zip(rows.Skip(1)).All(pair => NumberText.Integer(pair.Second[0]) > NumberText.Integer(pair.First[0]));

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

    /// <summary>The table under a heading, if a value of its type follows within a few rows and before any line of text alone.</summary>
    private TableStart? StartOf(KeyColumn key, int header)
    {
        var below = Enumerable.Range(header + 1, Math.Min(MaxRowsToFirstEntry, rows.Count - header - 1)).ToList();
        var first = below.Find(row => !rows[row].At(key.Column).IsBlank && (key.FitsRow(rows[row]) || IsWords(row)));
        return first > 0 && key.FitsRow(rows[first])
            ? new(header, below.Find(row => row == first || HasNumbers(row)), key.FitsRow)
            : null;

        bool HasNumbers(int row) => rows[row].Any(NumberText.IsNumber);

        bool IsWords(int row) => !HasNumbers(row) && !IsUnits(rows[row]);
    }

    private KeyColumn? KeyColumnUnder(Cell heading) => byAge ? OfAges(heading) : OfPeriods(heading);

    private KeyColumn? OfPeriods(Cell heading) => TimeRoles.Of(heading, named) switch
    {
        TimeRole.None or TimeRole.Year => null,
        var role => new(heading.Column, Rank: (int)role, cell => role.Fits(cell)),
    };

    private KeyColumn? OfAges(Cell heading) => Labels.Key(heading.Text) switch
    {
        var key when Vocabulary.Age.IsMatch(key) || key == Labels.Key(named.Age ?? "age") =>
            new(heading.Column, Rank: 0, cell => AgeText.ReadOrRestore(cell) is not null),
        var key when Vocabulary.Cohort.IsMatch(key) || key == Labels.Key(named.Cohort ?? "cohort") =>
            new(heading.Column, Rank: 1, cell => !cell.IsBlank),
        _ => null,
    };

    /// <summary>A column that identifies entries, and the test that its cells must pass. The lowest rank is tried first.</summary>
    private sealed record KeyColumn(int Column, int Rank, Func<Cell, bool> Fits)
    {
        public bool FitsRow(Cell[] row) => Fits(row.At(Column));
    }
}
