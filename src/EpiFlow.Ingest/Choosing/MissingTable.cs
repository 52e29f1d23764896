using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Choosing;

/// <summary>Says why a file has no table of the kind that was asked for.</summary>
internal static class MissingTable
{
    public static InputException Of(string path, SourceKind kind, ReadOptions options, IReadOnlyList<Layout> layouts) =>
        new(path, Problem(kind, options, layouts)) { TableAbsent = true, LastDateSeen = LastDate(layouts) };

    public static InputException OfCause(string path, Candidate found, IReadOnlyList<Layout> layouts) =>
        new(path, $"there is no table of deaths involving COVID-19; the one at {found.Origin} counts all causes. "
            + $"Use a release that has one (ONS's begin with week 12 of 2020), or set {ReadOptions.Name("all_causes")} to read this table.")
        {
            TableAbsent = true,
            LastDateSeen = LastDate(layouts),
        };

    private static string Problem(SourceKind kind, ReadOptions options, IReadOnlyList<Layout> layouts)
    {
        var fields = layouts.SelectMany(layout => layout.Panel.Fields).ToList();
        var headings = fields.Select(field => field.Heading.Text).ToList();
        var named = options.Columns.All().Concat(options.Filters.Keys).Concat(options.Sum);
        if (fields.Count > 0 && named.FirstOrDefault(name => !headings.Any(heading => Labels.Same(heading, name))) is { } unknown)
        {
            return $"no table has the heading '{unknown}'. The headings are {Labels.List(headings, unknown)}.";
        }

        foreach (var (heading, wanted) in options.Filters)
        {
            var values = fields.Where(field => field.Key == Labels.Key(heading))
                .SelectMany(field => field.Cells, (_, cell) => cell.Text)
                .Distinct()
                .ToList();
            if (values.Count > 0 && !values.Any(value => Labels.Same(value, wanted)))
            {
                return $"no row has '{wanted}' under '{heading}'. The values there are {Labels.List(values, wanted)}.";
            }
        }

        var needs = kind switch
        {
            SourceKind.Population => "population, which needs ages and numbers of people",
            SourceKind.CareHomes => "deaths in care homes, which needs dates and a row or column labelled 'Care home'",
            _ => $"{Figures.Word(kind)}, which needs counts with full dates, or years and week numbers, or day numbers",
        };
        var sheets = layouts.Select(layout => layout.Panel.Sheet.Name).OfType<string>().Distinct().ToList();
        var seen = layouts.Count is > 0 and <= 2 && headings.Any(heading => heading.Length > 0)
            ? $" The headings found are {Labels.List(headings)}."
            : sheets.Count > 1 ? $" The sheets with tables are {Labels.List(sheets)}." : "";
        return $"found no table of {needs}.{seen} If the file has one, "
            + $"name its place with {ReadOptions.Name("sheet")} and 'columns' (--column).";
    }

    /// <summary>Weeks to come have dates too, so only those count for which the table's first series has a number.</summary>
    public static DateOnly? LastDate(IEnumerable<Layout> layouts) => Enumerable.Max(
        from layout in layouts
        where layout.Time is { HasDates: true }
        from series in layout.Others.Where(field => field.IsNumeric).Take(1)
        from entry in layout.Entries
        where NumberText.IsNumber(series.Cells[entry])
        select DateText.Any(layout.Time!.Main.Cells[entry])?.Certain);
}
