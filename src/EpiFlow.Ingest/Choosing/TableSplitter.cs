using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Choosing;

/// <summary>Takes a table that mixes sexes, causes or places apart into candidates that have each period and group once.</summary>
internal static class TableSplitter
{
    public static IEnumerable<Candidate> Of(Layout layout, SourceKind kind, ReadOptions options)
    {
        var panel = layout.Panel;
        if (options.Filters.Keys.Concat(options.Sum).Concat(options.Columns.All()).Any(heading => panel.Named(heading) is null)
            || Block.In(layout, kind, options) is not { Count: > 0 } blocks)
        {
            return [];
        }

        var summed = options.Sum.Select(heading => panel.Named(heading)!).ToList();
        var filters = options.Filters.Select(filter => new { Field = panel.Named(filter.Key)!, Key = Labels.Key(filter.Value) }).ToList();
        var totals = summed.ConvertAll(field => field.Keys.Distinct().Where(key => Vocabulary.IsEveryone(field.Key, key)).ToHashSet());
        var entries = layout.Entries
            .Where(entry => filters.TrueForAll(filter => filter.Field.Keys[entry] == filter.Key))
            .Where(entry => !summed.Zip(totals).Any(pair => pair.Second.Contains(pair.First.Keys[entry])))
            .ToList();
        var labels = layout.Others.Except(blocks.SelectMany(block => block.Fields)).Except(summed)
            .Where(field => !field.IsNumeric || Vocabulary.IsDimension(field) || IsPlaceCode(field))
            .Where(field => !summed.Exists(other => IsAlias(field, other, entries, options.Region)))
            .ToList();
        return Split(layout, entries, labels, summed).SelectMany(slice =>
        {
            var facets = labels
                .Where(field =>
                    !field.Cells[slice[0]].IsBlank && Array.TrueForAll(slice, entry => field.Keys[entry] == field.Keys[slice[0]]))
                .Select(field => new Facet(field.Key, field.Cells[slice[0]].Text))
                .ToList();
            return blocks.Select(block => new Candidate(layout, slice, facets, block));
        });
    }

    private static bool IsPlaceCode(Field field) =>
        Vocabulary.PlaceCode.IsMatch(field.Key) && field.Mostly(cell => NumberText.Integer(cell) is not null);

    /// <summary>Whether a field only names the values of a summed one over again, as a code does beside a name.</summary>
    private static bool IsAlias(Field field, Field summed, List<int> entries, string? region)
    {
        var pairs = entries.Select(entry => (Alias: field.Keys[entry], Name: summed.Keys[entry])).Distinct().ToList();
        var named = pairs.FindAll(pair => pair.Alias.Length > 0);
        return named.Count > 1
            && pairs.DistinctBy(pair => pair.Name).Count() == pairs.Count
            && named.DistinctBy(pair => pair.Alias).Count() == named.Count
            && !named.Exists(pair => region is not null && PlaceNames.Same(pair.Alias, region));
    }

    /// <summary>Splits by the labels that are known to matter, then by any other for as long as it tells repeated entries apart.</summary>
    private static IEnumerable<int[]> Split(Layout layout, List<int> entries, List<Field> labels, List<Field> summed)
    {
        // Each array has a number for each entry, which is the same for entries that nothing so far tells apart.
        Field?[] identifying = [layout.Group, layout.LastAge, .. summed];
        var identity = identifying.OfType<Field>().Aggregate(Number(entries.Select(entry => layout.Time?.Key(entry) ?? "")), Refine);
        var slice = labels.Where(Vocabulary.IsDimension).Aggregate(new int[entries.Count], Refine);
        var distinct = Distinct(slice);
        foreach (var field in labels.Where(field => !Vocabulary.IsDimension(field)).TakeWhile(_ => distinct < entries.Count))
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

        int[] Refine(int[] classes, Field field) => Number(entries.Select((entry, index) => (classes[index], field.Keys[entry])));
    }

    /// <summary>Numbers each distinct value from 0.</summary>
    private static int[] Number<T>(IEnumerable<T> values)
        where T : notnull
    {
        var numbers = new Dictionary<T, int>();
        return [.. values.Select(value => numbers.TryGetValue(value, out var number) ? number : numbers[value] = numbers.Count)];
    }
}
