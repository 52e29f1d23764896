using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Choosing;

/// <summary>Takes a table that mixes sexes, causes or places apart into candidates that have each period and group once.</summary>
internal static class TableSplitter
{
    /// <summary>A longer heading that mentions a sex or a place describes counts.</summary>
    private const int MaxDimensionLength = 29;

    public static IEnumerable<Candidate> Of(Layout layout, SourceKind kind, ReadOptions options)
    {
        var panel = layout.Panel;
        if (options.Filters.Keys.Concat(options.Sum).Concat(options.Columns.All()).Any(heading => panel.Named(heading) is null)
            || Block.In(layout, kind, options.Columns) is not { Count: > 0 } blocks)
        {
            return [];
        }

        var summed = options.Sum.Select(heading => panel.Named(heading)!).ToList();
        var filters = options.Filters.Select(filter => new { Field = panel.Named(filter.Key)!, Key = Labels.Key(filter.Value) }).ToList();
        var entries = layout.Entries
            .Where(entry => filters.All(filter => Key(filter.Field, entry) == filter.Key))
            .Where(entry => !summed.Any(field => Vocabulary.Everyone.IsMatch(Key(field, entry))))
            .ToList();
        var counts = blocks.SelectMany(block => block.Fields);
        var labels = layout.Others.Except(counts).Except(summed).Where(field => !field.IsNumeric || IsDimension(field)).ToList();
        return Split(layout, entries, labels, summed).SelectMany(slice =>
        {
            var facets = labels.Where(field => slice.All(entry => Same(field, entry, slice[0])) && !field.Cells[slice[0]].IsBlank)
                .Select(field => new Facet(field.Key, field.Cells[slice[0]].Text)).ToList();
            return blocks.Select(block => new Candidate(layout, slice, facets, block));
        });
    }

    /// <summary>Splits by the labels that are known to matter, then by any other for as long as it tells repeated entries apart.</summary>
    private static IEnumerable<int[]> Split(Layout layout, List<int> entries, List<Field> labels, List<Field> summed)
    {
        // Each array has a number for each entry, which is the same for entries that nothing so far tells apart.
        Field?[] identifying = [layout.Group, layout.LastAge, .. summed];
        var identity = identifying.OfType<Field>().Aggregate(Number(entries.Select(entry => layout.Time?.Key(entry) ?? "")), Refine);
        var slice = labels.Where(IsDimension).Aggregate(new int[entries.Count], Refine);
        var distinct = Distinct(slice);
        foreach (var field in labels.Where(field => !IsDimension(field)).TakeWhile(_ => distinct < entries.Count))
        {
            var finer = Refine(slice, field);
            var told = Distinct(finer);
            if (told > distinct)
            {
                slice = finer;
                distinct = told;
            }
        }

        return Enumerable.Range(0, entries.Count).GroupBy(index => slice[index], index => entries[index]).Select(group => group.ToArray());

        int Distinct(int[] slices) => identity.Zip(slices).Distinct().Count();

        int[] Refine(int[] classes, Field field) => Number(entries.Select((entry, index) => (classes[index], Key(field, entry))));
    }

    /// <summary>Numbers each distinct value from 0.</summary>
    private static int[] Number<T>(IEnumerable<T> values)
        where T : notnull
    {
        var numbers = new Dictionary<T, int>();
        return [.. values.Select(value => numbers.TryGetValue(value, out var number) ? number : numbers[value] = numbers.Count)];
    }

    /// <summary>Numbers are labels only under a heading such as "sex" or "area code", and not "deaths by sex".</summary>
    private static bool IsDimension(Field field) =>
        field.Key.Length <= MaxDimensionLength
        && AgeText.Read(field.Key) is null
        && (Vocabulary.Sex.IsMatch(field.Key) || Vocabulary.Place.IsMatch(field.Key) || Vocabulary.Dimension.IsMatch(field.Key))
        && (!field.IsNumeric || field.Key.Split(' ') is [_] or [.., "code" or "id"]);

    private static bool Same(Field field, int first, int second) =>
        field.Cells[first].Text == field.Cells[second].Text || Key(field, first) == Key(field, second);

    private static string Key(Field field, int entry) => Labels.Key(field.Cells[entry].Text);
}
