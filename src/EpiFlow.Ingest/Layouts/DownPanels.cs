using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>Finds the tables of a sheet that have a header row with entries beneath it, between any titles and notes.</summary>
/// <param name="sheet">Where to look.</param>
/// <param name="named">Headings given by the user.</param>
/// <param name="byAge">Entries are known by an age, as in a population, and not by a period.</param>
internal sealed class DownPanels(Sheet sheet, ColumnNames named, bool byAge)
{
    public IEnumerable<Panel> Find()
    {
        var starts = new TableStarts(sheet.Rows, named, byAge);
        TableStart? current = null;
        var body = new List<Cell[]>();
        for (var row = 0; row < sheet.Rows.Count; row++)
        {
            var isEntry = current?.IsEntry(sheet.Rows[row]) == true;
            if (!isEntry && (starts.Labelled(row) ?? (current is null ? starts.Unlabelled(row) : null)) is { } next)
            {
                if (!RepeatsHeader(current, row))
                {
                    if (Build(current, body) is { } panel)
                    {
                        yield return panel;
                    }

                    current = next;
                    body = [];
                }

                row = next.First - 1;
            }
            else if (isEntry || (current is not null && sheet.Rows[row].Any(NumberText.IsNumber)))
            {
                body.Add(sheet.Rows[row]);
            }
        }

        if (Build(current, body) is { } last)
        {
            yield return last;
        }
    }

    /// <summary>A header that comes again straight after an entry, as where files were pasted together, starts no new table.</summary>
    private bool RepeatsHeader(TableStart? table, int row) =>
        table is { Header: { } header }
        && table.IsEntry(sheet.Rows[row - 1])
        && sheet.Rows[header].Select(cell => cell.Text).SequenceEqual(sheet.Rows[row].Select(cell => cell.Text));

    private Panel? Build(TableStart? start, List<Cell[]> body)
    {
        if (start is null)
        {
            return null;
        }

        while (body is [.., var last] && !start.IsEntry(last) && IsFootnote(last))
        {
            body.RemoveAt(body.Count - 1);
        }

        if (body.Count == 0)
        {
            return null;
        }

        var header = HeaderRows(start);
        var width = (header.Count > 0 ? header : body).Max(row => row.Length);
        if ((long)width * body.Count > Limits.Cells)
        {
            throw SheetFile.TooManyCells(sheet.Path);
        }

        // A row just above that leaves its first cell blank holds labels that span columns, such as "Males".
        var above = start.Header is > 0 and var top && sheet.Rows[top - 1][0].IsBlank ? [sheet.Rows[top - 1], .. header] : header;
        var fields = Enumerable.Range(0, width).Select(column =>
        {
            var heading = header.Select(row => row.At(column)).LastOrDefault(cell => !cell.IsBlank, body[0].At(column) with { Text = "" });
            var context = above.Where(row => row[0].Row < heading.Row).SelectMany(row => row.Take(column + 1).Filled().TakeLast(1));
            return new Field(heading, string.Join(" | ", context.Select(cell => cell.Text)), [.. body.Select(row => row.At(column))]);
        });
        return new Panel(sheet, Panel.TitleAbove(sheet, start.Header ?? start.First), [.. fields])
        {
            Fault = (start.IsEntry(body[^1]) ? sheet.CutShort(body[^1]) : null) ?? Overflow(header, body, width),
        };
    }

    /// <summary>Separators inside a note can split off a year or two as numbers.</summary>
    private static bool IsFootnote(Cell[] row) =>
        row.Count(NumberText.IsNumber) <= 2 && Vocabulary.Prose.IsMatch(Labels.Key(row.Filled().First().Text));

    /// <summary>Neither a subheading, which is a line of one cell, nor a line of units is part of the header above it.</summary>
    private List<Cell[]> HeaderRows(TableStart start) =>
    [
        .. sheet.Rows.Take((start.Header ?? start.First)..start.First)
            .Where((row, index) => row.Filled().Count() > 1 && (index == 0 || !TableStarts.IsUnits(row))),
    ];

    /// <summary>A separator inside a number, as in an unquoted 1,234, pushes the rest of its line along.</summary>
    private InputException? Overflow(List<Cell[]> header, List<Cell[]> body, int width)
    {
        if (sheet.Name is not null || body.Find(Overflows) is not { } row)
        {
            return null;
        }

        return sheet.Error(
            row[width], $"there are more values than the {width} headings. Put quotes round any number that has a separator in it.");

        bool Overflows(Cell[] line) => NumberText.IsNumber(line.At(width)) && sheet.FieldCount(line) > header.Max(sheet.FieldCount);
    }
}
