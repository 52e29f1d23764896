using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>Finds the tables of a sheet whose periods run across: a row of dates, then labelled rows under any subheadings.</summary>
internal sealed class AcrossPanels(Sheet sheet, ReadOptions options)
{
    /// <summary>How many columns of labels there may be.</summary>
    private const int MaxLabelColumns = 16;

    /// <summary>How many numbers must rise evenly to pass for dates.</summary>
    private const int SerialsTried = 4;

    public IEnumerable<Panel> Find()
    {
        var records = new RecordPanels(sheet, options);
        var starts = sheet.Rows.Select((cells, row) => FirstPeriod(cells) is >= 0 and var first ? first : records.FirstBareWeek(row))
            .ToList();
        for (var row = 0; row < starts.Count; row++)
        {
            if (starts[row] < 0)
            {
                continue;
            }

            var header = starts.Skip(row).TakeWhile(start => start >= 0).Count();
            var below = starts.Skip(row + header).TakeWhile(start => start < 0).Count();
            var rows = sheet.Rows.Skip(row).Take(header + below).ToList();
            var first = starts.GetRange(row, header).Min();
            var width = rows.Max(cells => cells.Length);
            if (header == 1 && records.Build(row, rows[1..], first) is { } unpivoted)
            {
                yield return unpivoted;
            }
            else if (below > 0 && (long)width * rows.Count <= Limits.Cells)
            {
                var times = rows.Take(header).Select(cells => new Field(TimeHeading(cells, first), "", Entries(cells, first, width)));
                var totals = rows.Take(header).SelectMany(cells => cells.Take(first).Skip(1))
                    .Where(IsTotalHeading).Select(cell => cell.Column);
                var series = Fields(rows.Skip(header), first, width, [.. totals]);
                yield return new Panel(sheet, Panel.TitleAbove(sheet, row), [.. times, .. series])
                {
                    Fault = rows[^1].Skip(first).Any(NumberText.IsNumber) ? sheet.CutShort(rows[^1]) : null,
                };
            }

            row += header + below - 1;
        }
    }

    private static Cell[] Entries(Cell[] row, int first, int width) => [.. Enumerable.Range(first, width - first).Select(row.At)];

    private static bool IsCode(string label) =>
        label.Count(char.IsAsciiDigit) > label.Count(char.IsLetter) && label.All(char.IsLetterOrDigit);

    /// <summary>The label before a row's periods. A column of totals, such as "Year to Date", may stand between the two.</summary>
    private static Cell TimeHeading(Cell[] row, int first)
    {
        var labels = row.Take(first).Filled().ToList();
        return labels.LastOrDefault(cell => !IsTotalHeading(cell), labels.LastOrDefault(row[0]));
    }

    private static bool IsTotalHeading(Cell cell) => Vocabulary.SumOfPeriods.IsMatch(Labels.Key(cell.Text));

    /// <param name="totals">The columns before the periods that hold sums over them, which are not labels.</param>
    private static IEnumerable<Field> Fields(IEnumerable<Cell[]> rows, int first, int width, HashSet<short> totals)
    {
        var section = new List<string>();
        var outer = new string?[first];
        var inSection = false;
        var hasNumbers = false;
        foreach (var row in rows)
        {
            var labels = row.Take(first).Filled().Where(cell => !(totals.Contains(cell.Column) && NumberText.IsNumber(cell))).ToList();
            var data = row.Skip(first).Where(cell => !NumberText.IsMissing(cell)).ToList();
            var heading = labels.LastOrDefault(AgeText.IsBand, labels.LastOrDefault(row[0]));
            var isAge = AgeText.IsBand(heading) || (!heading.IsTyped && AgeText.ReadOrRestore(heading) is not null);
            var isNumeric = data.Any(NumberText.IsNumber);
            if (hasNumbers && labels.Count == 0 && data.Count > 1 && !isNumeric)
            {
                // The header of another table, whose columns are not these periods.
                yield break;
            }

            if (row.Length <= first && !isAge)
            {
                // A subheading, which may run over several rows.
                outer = new string?[first];
                section = inSection ? section : [];
                section.AddRange(labels.Select(cell => cell.Text).Take(MaxLabelColumns - section.Count));
                inSection = true;
            }
            else if (isAge || isNumeric || !hasNumbers)
            {
                // A label to the side, such as "Males", holds until the next one in or before its column, as a merged cell would.
                // A code belongs to its own row alone.
                var ended = labels.Count > 0 ? labels[0].Column : first;
                outer = [.. outer.Select((label, column) => column >= ended || (label is not null && IsCode(label)) ? null : label)];
                foreach (var label in labels.Where(cell => cell != heading && !NumberText.IsNumber(cell)))
                {
                    outer[label.Column] = label.Text;
                }

                inSection = false;
                hasNumbers |= isNumeric;
                yield return new Field(heading, string.Join(" | ", section.Concat(outer.OfType<string>())), Entries(row, first, width));
            }
        }
    }

    /// <summary>The column at which a row's periods begin, or -1 if it is not a row of periods.</summary>
    private int FirstPeriod(Cell[] row)
    {
        var cells = row.Filled().Take(MaxLabelColumns).ToList();
        for (var i = 0; i < cells.Count; i++)
        {
            var cell = cells[i];
            Cell? heading = i > 0 ? TimeHeading(row, cell.Column) : null;
            var role = heading is null ? TimeRole.None : TimeRoles.Of(heading.Value, options.Columns);

            // "Year" before anything but years heads a column of labels.
            role = role == TimeRole.Year && !role.Fits(cell) ? TimeRole.None : role;
            if (role == TimeRole.None && i + 1 < cells.Count && TimeRoles.NamesWeek(cell) && TimeRoles.NamesWeek(cells[i + 1]))
            {
                role = TimeRole.Week;
            }

            var isSerial = heading is not null && AreSerials(row, cell.Column);
            if (cell.Column is > 0 and <= MaxLabelColumns && (isSerial || role.Fits(cell)))
            {
                return isSerial || AreMostlyPeriods(row, cell.Column, role, heading) ? cell.Column : -1;
            }

            if (heading is not null && NumberText.IsNumber(cell))
            {
                break;
            }
        }

        return -1;
    }

    /// <summary>One date alone is that of publication, unless it heads the only column beside a column of ages.</summary>
    private static bool AreMostlyPeriods(Cell[] row, int first, TimeRole role, Cell? heading)
    {
        var cells = row.Skip(first).Filled().ToList();
        var periods = cells.Count(cell => role.Fits(cell));
        var isLoneDate = role == TimeRole.None && periods == 1 && !Vocabulary.Age.IsMatch(Labels.Key(heading?.Text ?? ""));
        return 2 * periods > cells.Count && !isLoneDate && periods > row.Count(AgeText.IsBand);
    }

    /// <summary>Dates written as numbers, 43931 or 20200410, are told from counts by the numbers that follow them.</summary>
    private static bool AreSerials(Cell[] row, int first)
    {
        if (DateText.IsCompact(row[first]))
        {
            return row.Length > first + 1 && row.Skip(first).Take(SerialsTried).All(DateText.IsCompact);
        }

        if (!DateText.IsSerial(NumberText.Integer(row[first])))
        {
            return false;
        }

        var days = row.Skip(first).Take(SerialsTried).Select(NumberText.Integer).ToList();
        return days.Count > 1 && days[1] - days[0] is (1 or 7) and var step
            && days.Zip(days.Skip(1)).All(pair => pair.Second - pair.First == step);
    }
}
