using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>Tells the entries of a table that are each of a period from its sums over periods, its notes and its mistakes.</summary>
internal sealed class PeriodEntries
{
    private readonly Panel _panel;
    private readonly TimeAxis _time;
    private readonly List<int> _entries = [];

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
                if (date.IsBlank && Warnings.Count == 0 && HasNumbers(entry) && calling.TrueForAll(SaysTheSameThroughout))
                {
                    Warnings = [$"{panel.Sheet.PlaceOf(date)}: numbers with no date were taken for a sum of periods, and were left out."];
                }
            }
            else if (isPeriod[entry])
            {
                _entries.Add(entry);
            }
            else if (HasNumbers(entry) && (!date.IsBlank || entry < lastPeriod))
            {
                Fault ??= time.NotAPeriod(panel.Sheet, date);
            }
            else if (HasNumbers(entry) && !afterSum && Warnings.Count == 0)
            {
                Warnings = [$"{panel.Sheet.PlaceOf(date)}: numbers with no date follow the last period, and were left out."];
            }
        }
    }

    public IReadOnlyList<int> Entries => _entries;

    /// <summary>The first entry that has numbers and should have a date.</summary>
    public InputException? Fault { get; }

    public IReadOnlyList<string> Warnings { get; } = [];

    /// <summary>A long table repeats each date many times, so each text is tried once.</summary>
    private static bool[] ArePeriods(TimeAxis time)
    {
        var known = time.Main.Cells.DistinctBy(cell => cell.Text).ToDictionary(cell => cell.Text, time.IsPeriod);
        return Array.ConvertAll(time.Main.Cells, cell => known[cell.Text]);
    }

    /// <summary>A word such as "Total" counts in a field of time, and in any other field where the date is blank.</summary>
    private bool CallsItASum(Field field, int entry) =>
        field.Cells[entry] is { IsBlank: false } label
        && Vocabulary.SumOfPeriods.IsMatch(Labels.Key(label.Text))
        && (_time.All.Contains(field) || (_time.Main.Cells[entry].IsBlank && !AgeText.IsBand(label)));

    /// <summary>A cohort called "all" on every line does not show that a line without its date is a sum.</summary>
    private static bool SaysTheSameThroughout(Field field) => field.Cells.All(cell => cell.Text == field.Cells[0].Text);

    private bool HasNumbers(int entry) => _panel.Fields.Except(_time.All).Any(field => NumberText.IsNumber(field.Cells[entry]));
}
