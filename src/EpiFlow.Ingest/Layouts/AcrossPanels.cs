using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>Finds the tables of a sheet whose periods run across: a row of dates, then labelled rows under any subheadings.</summary>
internal sealed class AcrossPanels(Sheet sheet, ColumnNames named)
{
    /// <summary>How many columns of labels there may be.</summary>
    private const int Margin = 12;

    public IEnumerable<Panel> Find()
    {
        var starts = sheet.Rows.Select(FirstPeriod).ToList();
        for (var row = 0; row < starts.Count; row++)
        {
            if (starts[row] < 0)
            {
                continue;
            }

            var header = starts.Skip(row).TakeWhile(start => start >= 0).Count();
            var below = starts.Skip(row + header).TakeWhile(start => start < 0).Count();
            var rows = sheet.Rows.Skip(row).Take(header + below).ToList();
            var (first, width) = (starts.GetRange(row, header).Min(), rows.Max(cells => cells.Length));
            if (below > 0 && (long)width * rows.Count <= Limits.Cells)
            {
                var times = rows.Take(header).Select(cells => new Field(TimeHeading(cells, first), "", Entries(cells, first, width)));
                yield return new Panel(sheet, Panel.TitleAbove(sheet, row), [.. times, .. Fields(rows.Skip(header), first, width)])
                {
                    Fault = rows[^1].Skip(first).Any(NumberText.IsNumber) ? sheet.CutShort(rows[^1]) : null,
                };
            }

            row += header + below - 1;
        }
    }

    private static Cell[] Entries(Cell[] row, int first, int width) => [.. Enumerable.Range(first, width - first).Select(row.At)];

    private static Cell TimeHeading(Cell[] row, int first) => row.Take(first).Filled().LastOrDefault(row[0]);

    private static IEnumerable<Field> Fields(IEnumerable<Cell[]> rows, int first, int width)
    {
        var (section, outer) = (new List<string>(), new string[first]);
        var (inSection, hasNumbers) = (false, false);
        foreach (var row in rows)
        {
            var labels = row.Take(first).Filled().ToList();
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
                (section, outer) = (inSection ? section : [], new string[first]);
                section.AddRange(labels.Select(cell => cell.Text).Take(Margin - section.Count));
                inSection = true;
            }
            else if (isAge || isNumeric || !hasNumbers)
            {
                // A label to the side, such as "Males", holds until the next one, as a merged cell would.
                labels.Where(cell => cell != heading && !NumberText.IsNumber(cell)).ToList()
                    .ForEach(cell => outer[cell.Column] = cell.Text);
                (inSection, hasNumbers) = (false, hasNumbers || isNumeric);
                yield return new Field(heading, string.Join(" | ", section.Concat(outer.OfType<string>())), Entries(row, first, width));
            }
        }
    }

    /// <summary>The column at which a row's periods begin, or -1 if it is not a row of periods.</summary>
    private int FirstPeriod(Cell[] row)
    {
        var cells = row.Filled().Take(Margin).ToList();
        for (var i = 0; i < cells.Count; i++)
        {
            var role = i == 0 ? TimeRole.None : TimeRoles.Of(cells[i - 1], named);
            role = role == TimeRole.None && i + 1 < cells.Count && cells.GetRange(i, 2).All(TimeRoles.NamesWeek) ? TimeRole.Week : role;
            var isSerial = i > 0 && AreSerials(row, cells[i].Column);
            if (cells[i].Column is > 0 and <= Margin && (isSerial || role.Fits(cells[i])))
            {
                var periods = row.Skip(cells[i].Column).Filled().ToList();
                var fitting = periods.Count(cell => role.Fits(cell));
                var isAlone = role == TimeRole.None && fitting == 1 && !(i > 0 && Vocabulary.Age.IsMatch(Labels.Key(cells[i - 1].Text)));
                return isSerial || (2 * fitting > periods.Count && !isAlone && row.Count(AgeText.IsBand) < fitting) ? cells[i].Column : -1;
            }

            if (i > 0 && NumberText.IsNumber(cells[i]))
            {
                break;
            }
        }

        return -1;
    }

    /// <summary>Dates that lost their format are told from counts by rising a day or a week at a time.</summary>
    private static bool AreSerials(Cell[] row, int first)
    {
        if (NumberText.Integer(row[first]) is not (>= 20_000 and < 80_000))
        {
            return false;
        }

        var days = row.Skip(first).Take(4).Select(NumberText.Integer).ToList();
        return days.Count > 1 && days[1] - days[0] is (1 or 7) and var step
            && days.Zip(days.Skip(1)).All(pair => pair.Second - pair.First == step);
    }
}
