using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Pipelines.Stages.Regions;

/// <summary>Finds the total among a source's regions, so that it is never added to its own parts, or else adds one up.</summary>
internal static class RegionalTotal
{
    /// <summary>A nation may hold a few counts that none of its regions does, such as those of people who live abroad.</summary>
    private const double Tolerance = 0.03;

    /// <summary>With fewer parts, two regions of much the same size would pass for a total and its part.</summary>
    private const int MinParts = 2;

    public static bool HasCounts(SourceData? region) =>
        region is { Problem: null } && region.Table.Counts().Periods.Any(period => !period.IsEmpty);

    public static IReadOnlyList<Region> Mark(
        RegionSettings settings, List<Region> regions, IReadOnlyDictionary<string, SourceData> published)
    {
        var withCounts = regions.FindAll(region => HasCounts(published.GetValueOrDefault(region.Code)));
        if ((settings.OwnTotal ?? Find(withCounts, published)) is { } own)
        {
            return regions.ConvertAll(region => region with { IsTotal = region.Code == own && withCounts.Count > 1 });
        }

        if (!settings.HasTotal || withCounts.Count < MinParts)
        {
            return regions;
        }

        var (code, name) = settings.SummedTotal;
        if (regions.Exists(region => region.Code == code))
        {
            throw new PipelineException(
                settings.Position,
                $"regions: '{code}' is one of the regions, but its counts are not the sum of the others'. If it is their total all the "
                    + $"same, write 'total: {code}'; if not, give the total another code, as in 'total: {{code: all-regions}}'.");
        }

        var population = CountTable.Sum(withCounts.Select(region => region.Population));
        return [.. regions, new Region(code, name ?? code, population) { IsTotal = true, IsSummed = true }];
    }

    /// <summary>The regions' counts added up. A period is missing if any region's is; null if a region lacks the source.</summary>
    public static SourceData? Sum(IReadOnlyList<SourceData?> regions, DataSettings data)
    {
        var parts = regions.OfType<SourceData>().Where(part => part.Problem is null).ToList();
        var tables = parts.ConvertAll(part => part.Table.Counts());
        if (parts.Count < regions.Count || tables.Exists(table => !table.Groups.SequenceEqual(tables[0].Groups)))
        {
            return null;
        }

        // The regions of one source all have the same periods.
        var periods = tables[0].Periods.Select((_, period) => Sum(tables.ConvertAll(table => table.Periods[period])));
        var kind = data.Sources.First(source => source.Name == parts[0].Name).Kind;
        return parts[0] with
        {
            Table = (parts[0].Table with { Warnings = [] }).With(tables[0] with { Periods = [.. periods] }, kind),
            RegionName = null,
            Revisions = [],
            EarlierReleases = [.. parts[0].EarlierReleases.Select(release => Sum(release, parts))],
        };
    }

    private static PeriodCounts Sum(List<PeriodCounts> parts) =>
        new(parts[0].End, [.. parts[0].Values.Select((_, group) => CountTable.Sum(parts.Select(part => part.Values[group])))]);

    private static ReleaseTotals Sum(ReleaseTotals first, List<SourceData> regions)
    {
        var same = regions.ConvertAll(region => region.EarlierReleases.FirstOrDefault(release => release.LastDate == first.LastDate));
        var totals = first.Totals.Select((_, lag) => CountTable.Sum(same.Select(release => release?.Totals.ElementAtOrDefault(lag))));
        return first with { Totals = [.. totals] };
    }

    /// <summary>The region whose counts are the sum of all the others', period by period.</summary>
    private static string? Find(List<Region> regions, IReadOnlyDictionary<string, SourceData> published)
    {
        if (regions.Count <= MinParts)
        {
            return null;
        }

        var counts = regions.ConvertAll(region => published[region.Code].Table.Counts().Periods.Select(period => period.Sum).ToArray());
        var largest = counts.Index().MaxBy(region => region.Item.Sum() ?? 0);
        var mismatch = largest.Item.Select((count, period) => count - counts.Sum(other => other[period] ?? 0) + count)
            .Sum(difference => Math.Abs(difference ?? 0));
        return mismatch < Tolerance * largest.Item.Sum() ? regions[largest.Index].Code : null;
    }
}
