using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>Sorts a table's entries into those of a period, sums over periods, counts of unknown date, notes and mistakes.</summary>
internal sealed class PeriodEntries
{
    /// <summary>Eurostat and others put the deaths of unknown week under this number.</summary>
    private const int UnknownWeek = 99;

    private readonly Panel _panel;
    private readonly TimeAxis _time;

    public PeriodEntries(Panel panel, TimeAxis time, ColumnNames named)
    {
        _panel = panel;
        _time = time;
        var isPeriod = ArePeriods(time);
        var lastPeriod = Array.LastIndexOf(isPeriod, true);
        var weeks = time.All.Where(field => field != time.Main && TimeRoles.Of(field.Heading, named) == TimeRole.Week).ToList();
        var afterSum = false;
        foreach (var (entry, date) in time.Main.Cells.Index())
        {
            // ONS dates its sums, and gives them away only by "1 to 15" in place of a week's number.
            var labels = isPeriod[entry] ? weeks.Where(field => !TimeRole.Week.Fits(field.Cells[entry])) : panel.Fields;
            if (labels.Where(field => CallsItASum(field, entry)).ToList() is [_, ..] calling)
            {
                afterSum = true;
                (date.IsBlank && calling.TrueForAll(SaysTheSameThroughout) ? Undated : Sums).Add(entry);
            }
            else if (isPeriod[entry])
            {
                (IsOfUnknownWeek(entry) ? Undated : Entries).Add(entry);
            }
            else if (date.IsBlank && afterSum && entry > lastPeriod)
            {
                Sums.Add(entry);
            }
            else if (SaysUnknown(date, isAfterPeriods: entry > lastPeriod))
            {
                Undated.Add(entry);
            }
            else if (HasNumbers(entry))
            {
                Fault ??= time.NotAPeriod(panel.Sheet, date);
            }
        }
    }

    /// <summary>The entries that are each of one period.</summary>
    public List<int> Entries { get; } = [];

    /// <summary>The entries whose date is blank or is said to be unknown.</summary>
    public List<int> Undated { get; } = [];

    /// <summary>The entries that add up other periods, such as a year to date.</summary>
    public List<int> Sums { get; } = [];

    /// <summary>The first entry that has numbers and a date that cannot be read.</summary>
    public InputException? Fault { get; }

    /// <summary>A long table repeats each date many times, so each text is tried once.</summary>
    private static bool[] ArePeriods(TimeAxis time)
    {
        var known = time.Main.Cells.DistinctBy(cell => cell.Text).ToDictionary(cell => cell.Text, time.IsPeriod);
        return Array.ConvertAll(time.Main.Cells, cell => known[cell.Text]);
    }

    /// <summary>After the last period, words in any language are taken so. Before it they may be a mistake that leaves a gap.</summary>
    private static bool SaysUnknown(Cell date, bool isAfterPeriods) => !NumberText.IsError(date) && !date.IsTyped
        && (NumberText.IsMissing(date)
            || Vocabulary.Unknown.IsMatch(Labels.Key(date.Text))
            || (isAfterPeriods && !date.Text.Any(char.IsAsciiDigit)));

    /// <summary>A cohort called "all" on every line does not show that a line without its date is a sum.</summary>
    private static bool SaysTheSameThroughout(Field field) => field.Cells.All(cell => cell.Text == field.Cells[0].Text);

    /// <summary>Weeks that are merely counted from the start of an epidemic do reach 99, by way of 98.</summary>
    private bool IsOfUnknownWeek(int entry) => _time is { HasDates: false, Role: TimeRole.Week }
        && _time.Main.Cells[entry].Text.Contains("99", StringComparison.Ordinal)
        && TimeRoles.Week(_time.Main.Cells[entry])?.Week == UnknownWeek
        && !_time.Main.DistinctCells.Any(cell => cell.Text == "98");

    /// <summary>A word such as "Total" counts in a field of time, and in any other field where the date is blank.</summary>
    private bool CallsItASum(Field field, int entry) =>
        field.Cells[entry] is { IsBlank: false } label
        && Vocabulary.SumOfPeriods.IsMatch(Labels.Key(label.Text))
        && (_time.All.Contains(field) || (_time.Main.Cells[entry].IsBlank && !AgeText.IsBand(label)));

    private bool HasNumbers(int entry) => _panel.Fields.Except(_time.All).Any(field => NumberText.IsNumber(field.Cells[entry]));
}
