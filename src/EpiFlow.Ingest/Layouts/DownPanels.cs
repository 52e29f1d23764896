using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>Finds the tables of a sheet that have a header row with entries beneath it, between any titles and notes.</summary>
/// <param name="sheet">Where to look.</param>
/// <param name="named">Headings given by the user.</param>
/// <param name="byAge">Entries are known by an age, as in a population, and not by a period.</param>
internal sealed class DownPanels(Sheet sheet, ColumnNames named, bool byAge)
{
    /// <summary>How far below its heading a column's first entry may be.</summary>
    private const int Reach = 4;

    private IReadOnlyList<Cell[]> Rows => sheet.Rows;

    public IEnumerable<Panel> Find()
    {
        Start? current = null;
        var body = new List<Cell[]>();
        for (var row = 0; row < Rows.Count; row++)
        {
            var isEntry = current?.IsEntry(Rows[row]) == true;
            if (!isEntry && (Labelled(row) ?? (current is null ? Unlabelled(row) : null)) is { } next)
            {
                // A header that is repeated straight after an entry, as where files were pasted together, goes on with the same table.
                if (current is not { Header: >= 0 } || !current.IsEntry(Rows[row - 1]) || !SameText(Rows[current.Header], Rows[row]))
                {
                    if (Build(current, body) is { } panel)
                    {
                        yield return panel;
                    }

                    (current, body) = (next, []);
                }

                row = next.First - 1;
            }
            else if (isEntry || (current is not null && Rows[row].Any(NumberText.IsNumber)))
            {
                body.Add(Rows[row]);
            }
        }

        if (Build(current, body) is { } last)
        {
            yield return last;
        }
    }

    private static bool SameText(Cell[] first, Cell[] second) =>
        first.Select(cell => cell.Text).SequenceEqual(second.Select(cell => cell.Text));

    /// <summary>A header with a heading that is known, above what such a heading promises.</summary>
    private Start? Labelled(int row)
    {
        if (Rows[row].Filled().Count() < 2 || row + 1 == Rows.Count)
        {
            return null;
        }

        if (byAge && AgeHeadings.Among(Rows[row]).Count is >= 2 and var ages && Rows[row + 1].Any(NumberText.IsNumber)
            && (ages > 2 || !Rows[row].Any(NumberText.IsNumber)))
        {
            return new Start(row, row + 1, cells =>
                cells.Count(cell => cell.IsTyped || NumberText.Integer(cell) > 200) >= Math.Min(ages, 3));
        }

        foreach (var (heading, _, fits) in Rows[row].Filled().Select(Key).Where(key => key.Fits is not null).OrderBy(key => key.Rank))
        {
            var below = Enumerable.Range(row + 1, Math.Min(Reach, Rows.Count - row - 1)).ToList();
            var first = below.Find(
                next => Rows[next].At(heading.Column) is { IsBlank: false } cell && (fits!(cell) || !Rows[next].Any(NumberText.IsNumber)));
            if (first > 0 && fits!(Rows[first].At(heading.Column)))
            {
                var start = below.Find(next => next == first || Rows[next].Any(NumberText.IsNumber));
                return new Start(row, start, cells => fits(cells.At(heading.Column)));
            }
        }

        return null;
    }

    private (Cell Heading, int Rank, Func<Cell, bool>? Fits) Key(Cell heading)
    {
        if (!byAge)
        {
            var role = TimeRoles.Of(heading, named);
            return (heading, (int)role, role is TimeRole.None or TimeRole.Year ? null : cell => role.Fits(cell));
        }

        var key = Labels.Key(heading.Text);
        return Vocabulary.Age.IsMatch(key)
            || key == Labels.Key(named.Age ?? "age") ? (heading, 0, cell => AgeText.ReadOrRestore(cell) is not null)
            : Vocabulary.Cohort.IsMatch(key) || key == Labels.Key(named.Cohort ?? "cohort") ? (heading, 1, cell => !cell.IsBlank)
            : (heading, 2, null);
    }

    /// <summary>A column of dates or ages under an unknown heading, or under none.</summary>
    private Start? Unlabelled(int row)
    {
        Func<Cell, bool> fits = byAge ? AgeText.IsBand : cell => TimeRole.None.Fits(cell);
        var column = Array.FindIndex(Rows[row], cell => fits(cell));
        if (column < 0 || !Rows[row].Any(NumberText.IsNumber) || (row + 1 < Rows.Count && DateText.Written(Rows[row + 1].At(column)) is null
            && !(byAge && AgeText.ReadOrRestore(Rows[row + 1].At(column)) is not null)))
        {
            return null;
        }

        var hasHeader = row > 0 && Rows[row - 1].Length > 1;
        var header = !hasHeader ? -1 : row > 1 && IsUnits(Rows[row - 1]) && Rows[row - 2].Length > 1 ? row - 2 : row - 1;
        return new Start(header, row, cells => fits(cells.At(column)));
    }

    private Panel? Build(Start? start, List<Cell[]> body)
    {
        if (start is null)
        {
            return null;
        }

        while (body is [.., var last] && !start.IsEntry(last) && last.Count(NumberText.IsNumber) <= 2
            && Vocabulary.Prose.IsMatch(Labels.Key(last.Filled().First().Text)))
        {
            body.RemoveAt(body.Count - 1);
        }

        if (body.Count == 0)
        {
            return null;
        }

        // Neither a subheading, which is a line of one cell, nor a line of units is part of the header above it.
        var header = start.Header < 0
            ? []
            : Rows.Take(start.Header..start.First)
                .Where((row, index) => row.Filled().Count() > 1 && (index == 0 || !IsUnits(row))).ToList();
        var above = start.Header > 0 && Rows[start.Header - 1][0].IsBlank ? header.Prepend(Rows[start.Header - 1]).ToList() : header;
        var width = (header.Count > 0 ? header : body).Max(row => row.Length);
        if ((long)width * body.Count > Limits.Cells)
        {
            throw SheetFile.TooManyCells(sheet.Path);
        }

        var fields = Enumerable.Range(0, width).Select(column =>
        {
            var heading = header.Select(row => row.At(column)).LastOrDefault(cell => !cell.IsBlank, body[0].At(column) with { Text = "" });
            var context = above.Where(row => row[0].Row < heading.Row).SelectMany(row => row.Take(column + 1).Filled().TakeLast(1));
            return new Field(heading, string.Join(" | ", context.Select(cell => cell.Text)), [.. body.Select(row => row.At(column))]);
        });
        return new Panel(sheet, Panel.TitleAbove(sheet, start.Header < 0 ? start.First : start.Header), [.. fields])
        {
            Fault = (start.IsEntry(body[^1]) ? sheet.CutShort(body[^1]) : null) ?? Overflow(header, body, width),
        };
    }

    private static bool IsUnits(Cell[] row) =>
        row.Skip(1).Filled().Count(cell => Vocabulary.Unit.IsMatch(Labels.Key(cell.Text))) is > 1 and var units
        && units == row.Skip(1).Filled().Count();

    /// <summary>A separator inside a number, as in an unquoted 1,234, pushes the rest of its line along.</summary>
    private InputException? Overflow(List<Cell[]> header, List<Cell[]> body, int width) =>
        sheet.Name is null
        && body.Find(row => NumberText.IsNumber(row.At(width)) && sheet.FieldCount(row) > header.Max(sheet.FieldCount)) is { } row
            ? sheet.Error(
                row[width], $"there are more values than the {width} headings. Put quotes round any number that has a separator in it.")
            : null;

    /// <param name="Header">The header's row, or -1.</param>
    /// <param name="First">The first row after the header.</param>
    /// <param name="IsEntry">Whether a row is plainly one of the table's entries.</param>
    private sealed record Start(int Header, int First, Func<Cell[], bool> IsEntry);
}
