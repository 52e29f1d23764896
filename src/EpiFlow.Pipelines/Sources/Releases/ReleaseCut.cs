using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;

namespace EpiFlow.Pipelines.Sources.Releases;

/// <summary>A source as one release gave it: that release's counts, earlier periods from older ones, and what it revised.</summary>
/// <param name="source">The source.</param>
/// <param name="known">The release in use and those before it, newest first.</param>
/// <param name="last">The end of the last period to keep.</param>
/// <param name="files">The releases' files, by path.</param>
internal sealed class ReleaseCut(
    SourceSettings source, IReadOnlyList<SourceVintage> known, DateOnly last, IReadOnlyDictionary<string, InputFile> files)
{
    private const int RememberedReleases = 8;

    /// <summary>Regions' small counts need more releases to show how they are revised, and fewer periods keep the result small.</summary>
    private const int RememberedRegionalReleases = 12;
    private const int RememberedRegionalWeeks = 8;

    private SourceVintage Newest => known[0];

    public SourceData Whole(IEnumerable<string> warnings)
    {
        var region = Read(SourceVintage.Whole);
        var own = Newest.Regions[SourceVintage.Whole].Description.Warnings;
        return Data(
            SourceVintage.Whole, region with { Warnings = [.. Newest.Description.Warnings.Union(own), .. warnings, .. region.Warnings] });
    }

    public SourceData AllRegions(IEnumerable<string> warnings)
    {
        var codes = known.SelectMany(vintage => vintage.Regions.Keys).Distinct().ToList();
        var read = codes.ConvertAll(ReadOrDescribe);
        var counted = read.Select(region => region.Counts).OfType<CountTable>().ToList();
        if (counted.Count == 0)
        {
            throw read.Select(region => region.Problem).OfType<InputException>().First();
        }

        var longest = counted.MinBy(counts => counts.Periods[0].End)!;
        var regions = new Dictionary<string, SourceData>();
        foreach (var (code, region) in codes.Zip(read))
        {
            var own = Newest.Regions.GetValueOrDefault(code)?.Description.Warnings ?? [];
            var counts = StartingOn(region.Counts ?? longest with { Periods = [] }, longest.Periods[0].End);
            regions[code] = Data(code, region with { Counts = counts, Warnings = [.. own, .. region.Warnings] });
        }

        var table = Newest.Description with { Warnings = [.. Newest.Description.Warnings, .. warnings] };
        var used = regions.Values.SelectMany(region => region.Files).Prepend(files[Newest.Path]).Distinct();
        return new SourceData(source.Name, SourceSettings.Word(source.Kind), table, [.. used])
        {
            LastDate = last,
            Issued = Newest.Issued,
            Regions = regions,
        };
    }

    /// <summary>The table with missing counts before its own, so that all regions cover the same periods.</summary>
    private CountTable StartingOn(CountTable counts, DateOnly first)
    {
        var own = counts.Periods.Count > 0 ? counts.Periods[0].End : last.AddDays(counts.PeriodDays);
        var missing = Enumerable.Range(0, (own.DayNumber - first.DayNumber) / counts.PeriodDays).Reverse()
            .Select(back => new PeriodCounts(own.AddDays(-(back + 1) * counts.PeriodDays), new double?[counts.Groups.Count]));
        return counts with { Periods = [.. missing, .. counts.Periods] };
    }

    private SourceData Data(string code, Reading region)
    {
        var description = Newest.Regions.GetValueOrDefault(code)?.Description ?? Newest.Description;
        var table = (description with { Warnings = region.Warnings }).With(region.Counts!, source.Kind);
        var used = region.Used.DefaultIfEmpty(Newest).Select(vintage => files[vintage.Path]).Distinct();
        return new SourceData(source.Name, SourceSettings.Word(source.Kind), table, [.. used])
        {
            LastDate = last,
            Issued = Newest.Issued,
            RegionName = known.Select(vintage => vintage.Regions.GetValueOrDefault(code)?.Name).FirstOrDefault(name => name is not null),
            Problem = region.Problem?.Message,
            PreviousFile = region.Previous is null ? null : files[region.Previous.Path].Name,
            PreviousLastDate = region.Previous?.Last,
            Revisions = region.Revisions,
            EarlierReleases = region.Problem is null ? Totals(code, region.Used[0]) : [],
        };
    }

    private Reading ReadOrDescribe(string code)
    {
        try
        {
            return Read(code);
        }
        catch (InputException problem)
        {
            return new Reading(null, [], []) { Problem = problem };
        }
    }

    /// <summary>A region that the newest release leaves out keeps what the last one to have it gave, with the rest missing.</summary>
    private Reading Read(string code)
    {
        if (Newest.Regions.GetValueOrDefault(code)?.Problem is { } problem)
        {
            throw problem;
        }

        var having = known.Where(vintage => vintage.Regions.GetValueOrDefault(code)?.Counts?.First <= last).ToList();
        if (having is not [var newest, .. var older])
        {
            throw new InputException(Newest.Path, $"there are no counts for '{code}' by {Figures.Text(last)}.");
        }

        var counts = newest.Regions[code].Counts!.Unpack(last);
        if (older.Find(other => IsSameRelease(other, newest) && Revisions.Between(CountsOf(other, code), counts).Any()) is { } rival)
        {
            throw new InputException(
                newest.Path, $"this and {files[rival.Path].Name} both end on {Figures.Text(last)} but differ. Remove one.");
        }

        var previous = older.Find(other => !IsSameRelease(other, newest));
        var reading = new Reading(counts, [newest], [])
        {
            Previous = previous,
            Revisions = previous is null || newest != Newest ? [] : [.. Revisions.Between(CountsOf(previous, code), counts)],
        };
        if (newest != Newest)
        {
            reading.Warnings.Add($"{Newest.Path}: the newest release has no counts for '{code}', so those of the release that ends on "
                + $"{Figures.Text(newest.Last!.Value)} were used.");
        }

        return reading with { Counts = WithEarlierPeriods(code, counts, older, reading) };
    }

    private static bool IsSameRelease(SourceVintage first, SourceVintage second) =>
        first.Last == second.Last && first.Issued == second.Issued;

    private static CountTable CountsOf(SourceVintage vintage, string code) => vintage.Regions[code].Counts!.Unpack(vintage.Last!.Value);

    private static CountTable WithEarlierPeriods(string code, CountTable counts, List<SourceVintage> older, Reading reading)
    {
        foreach (var vintage in older.Where(each => each.Regions[code].Counts!.First < counts.Periods[0].End))
        {
            var earlier = CountsOf(vintage, code);
            var needed = counts.Periods[0].End.AddDays(-counts.PeriodDays);
            if (earlier.Ending(needed) is null || Revisions.InCommon(earlier, counts) is not var (before, after))
            {
                reading.Warnings.Add($"{vintage.Path} was not joined to the later releases: it has no period ending {counts.Text(needed)} "
                    + "for the same people. Add the release that has.");
                break;
            }

            if (after.Groups.Count < counts.Groups.Count)
            {
                reading.Warnings.Add(
                    $"{vintage.Path} has other age bands, so all were merged to {Labels.List(after.Groups.Select(group => group.Name))}.");
            }

            counts = after with { Periods = [.. before.Periods.Where(period => period.End <= needed), .. after.Periods] };
            reading.Used.Add(vintage);
        }

        return counts;
    }

    private List<ReleaseTotals> Totals(string code, SourceVintage inUse)
    {
        var isWeeklyRegion = source.IsByRegion && inUse.Description.PeriodDays >= WindowSettings.WeekDays;
        var periods = isWeeklyRegion ? RememberedRegionalWeeks : IncompleteSettings.MaxPeriods;
        var earlier = known.Where(vintage => vintage.Last < inUse.Last && vintage.Regions.GetValueOrDefault(code)?.Counts is not null)
            .DistinctBy(vintage => vintage.Last)
            .Take(source.IsByRegion ? RememberedRegionalReleases : RememberedReleases);
        return [.. earlier.Select(each =>
            new ReleaseTotals(each.Last!.Value, each.Regions[code].Counts!.NewestSums(each.Last.Value, periods)))];
    }

    /// <summary>One region's counts, the releases that gave them, and the warnings that joining those raised.</summary>
    private sealed record Reading(CountTable? Counts, List<SourceVintage> Used, List<string> Warnings)
    {
        public SourceVintage? Previous { get; init; }

        public IReadOnlyList<Revision> Revisions { get; init; } = [];

        public InputException? Problem { get; init; }
    }
}
