using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>
/// Reads a list of regions: their codes, names and populations. A table of counts that repeats them in every row will do.
/// </summary>
internal static class PlaceListReader
{
    public static TidyTable Read(string path, ReadOptions options, CancellationToken cancellation)
    {
        var required = LongColumns.Required(options);
        using var file = RecordFile.Open(path, options, cancellation);
        var header = Headings.Find(file.Sample, required);
        var sheet = header.Sheet;
        var named = options.Columns;
        var places = header.Fields.Where(PlaceHeadings.IsPlace).ToList();
        var codes = header.Named(named.Place) ?? PlaceHeadings.Codes(places) ?? throw new InputException(
            sheet.Position,
            $"no column of places was found among {Labels.List(header.Fields.Select(field => field.Heading.Text))}. "
            + "Name it with 'columns.place' (--column place=HEADING).");
        var names = header.Named(named.Name) ?? PlaceHeadings.NamesOf(codes, places) ?? codes;
        var populations = named.Value is [var value, ..] ? header.Named(value) : header.Fields.FirstOrDefault(PlaceHeadings.IsPopulation);

        var rows = DistinctRows(file, header, [codes, names, populations ?? codes], options, cancellation);
        var numbers = NumberReader.For(sheet, populations is null ? [] : rows.Select(cells => cells[2]), NumberNature.Whole, options);
        var list = rows.GroupBy(cells => cells[0].Text).Select(PlaceOf).ToList();
        List<string> warnings = file.Garbled is null ? [] : [file.Garbled];
        if (populations is null)
        {
            warnings.Add($"{sheet.Position}: no column of populations was found. Name it with 'columns.value' (--column value=HEADING).");
        }

        return new TidyTable(PlaceFrames.Of(list)) { Origin = $"the column {codes.Heading.Quoted}", Warnings = warnings };

        ListedPlace PlaceOf(IGrouping<string, Cell[]> place)
        {
            var stated = populations is null
                ? []
                : place.Select(cells => cells[2]).Where(cell => numbers.ReadCount(cell) is not null).ToList();
            if (stated.DistinctBy(numbers.ReadCount).ToList() is [var first, var second, ..])
            {
                throw sheet.Error(second, $"'{place.Key}' has the population {second.Quoted} here, but {first.Quoted} at "
                    + $"{sheet.Address(first)}. Keep one row for each place, or choose rows with 'filters' (--filter).");
            }

            var name = place.Select(cells => cells[1].Text).FirstOrDefault(text => text.Length > 0) ?? place.Key;
            return new ListedPlace(place.Key, name, stated.Count > 0 ? numbers.ReadCount(stated[0]) : null);
        }
    }

    private static List<Cell[]> DistinctRows(
        RecordFile file, Panel header, Field[] fields, ReadOptions options, CancellationToken cancellation)
    {
        var filters = options.Filters.Select(filter => new Filter(header.Named(filter.Key)!, filter.Value));
        var filter = new RowFilter(header.Sheet, filters);
        filter.RequireRegion(fields[..2], options.Region);
        var distinct = new KeyColumn(header.Sheet.Position, fields.Select(field => (int)field.Heading.Column));
        using var row = file.Below(fields[0].Heading.Row);
        while (row.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (filter.Keeps(row))
            {
                distinct.NumberOf(row);
            }
        }

        var rows = distinct.Values.Where(cells => !cells[0].IsBlank).ToList();
        return rows.Count > 0 ? rows : throw filter.NothingKept();
    }
}
