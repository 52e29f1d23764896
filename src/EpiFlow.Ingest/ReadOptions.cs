namespace EpiFlow.Ingest;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Which day of its period a date marks.</summary>
internal enum DateMark
{
    End,
    Start,
}

/// <summary>How a publisher numbers the weeks of a year.</summary>
internal enum WeekSystem
{
    /// <summary>ISO 8601: Monday to Sunday, and week 1 holds 4 January.</summary>
    Iso,

    /// <summary>The CDC's epidemiological weeks: Sunday to Saturday, and week 1 holds 4 January.</summary>
    Mmwr,

    /// <summary>Saturday to Friday, with the number of the ISO week in which the Friday falls.</summary>
    Ons,
}

/// <summary>The settings that decide what a file leaves open. With none, a table is found by what it says.</summary>
internal sealed record ReadOptions
{
    /// <summary>Chooses where a file has both; occurrences by default.</summary>
    public Basis? Basis { get; init; }

    /// <summary>A place, as the file names or codes it.</summary>
    public string? Region { get; init; }

    /// <summary>Asks for every region of a file whose column or rows of places are recognised without being named.</summary>
    public bool ByRegion { get; init; }

    /// <summary>Whether every region is asked for, in either way.</summary>
    public bool IsByRegion => Region is null && (ByRegion || Columns.Place is not null);

    public string? Sheet { get; init; }

    /// <summary>Words from the title or labels of the table wanted, or its number among those that an error lists.</summary>
    public string? Table { get; init; }

    /// <summary>Takes the deaths from all causes, which are otherwise passed over.</summary>
    public bool AllCauses { get; init; }

    /// <summary>Words from the label of the cause of death wanted, such as "influenza".</summary>
    public string? Cause { get; init; }

    public ColumnNames Columns { get; init; } = new();

    /// <summary>Keeps only the rows that have these values, by heading.</summary>
    public IReadOnlyDictionary<string, string> Filters { get; init; } = new Dictionary<string, string>();

    /// <summary>The headings of columns, such as a region, over whose values the counts are added up.</summary>
    public IReadOnlyList<string> Sum { get; init; } = [];

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public DateMark? DatesMark { get; init; }

    /// <summary>The last day of a numbered week, and of the weeks into which daily cases are summed.</summary>
    public DayOfWeek? WeekEnds { get; init; }

    /// <summary>How the weeks are numbered; by default, as their heading says.</summary>
    public WeekSystem? WeekSystem { get; init; }

    /// <summary>The year of week numbers that have none. Where they pass a New Year, it is the year of the earliest.</summary>
    public int? Year { get; init; }

    /// <summary>The date of day 0, for a file that numbers its days.</summary>
    public DateOnly? DayZero { get; init; }

    /// <summary>The days from one count to the next, where the dates do not show it.</summary>
    public int? Period { get; init; }

    /// <summary>Whether the counts are running totals; by default, as their labels say.</summary>
    public bool? Cumulative { get; init; }

    /// <summary>Reads a period that is absent from the middle of the file as missing, where it would be an error.</summary>
    public bool AllowGaps { get; init; }

    /// <summary>Reads a period, age or summed part that has no row as zero, as in files that list only the days with events.</summary>
    public bool AbsentIsZero { get; init; }

    /// <summary>Further texts that mark a missing value, such as "-1".</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    public bool IgnoreTotals { get; init; }

    /// <summary>The first age of each row of a contact matrix that has no labels.</summary>
    public IReadOnlyList<int> Ages { get; init; } = [];

    /// <summary>Names a setting in a message, both as a pipeline file and as the command line write it.</summary>
    public static string Name(string setting) => $"'{setting}' (--{setting.Replace('_', '-')})";
}
