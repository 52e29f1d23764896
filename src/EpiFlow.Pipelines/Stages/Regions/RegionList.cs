using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Models;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Screening;

namespace EpiFlow.Pipelines.Stages.Regions;

/// <summary>The regions of a pipeline as one set of releases has them, each with its own cut of the sources.</summary>
internal sealed class RegionList
{
    private readonly DataSettings _data;
    private readonly IngestResult _ingested;
    private readonly SourceData _scored;

    /// <exception cref="PipelineException">The first series has no regions, or none of those that the pipeline names.</exception>
    public RegionList(DataSettings data, IngestResult ingested)
    {
        _data = data;
        _ingested = ingested;
        _scored = ingested.Source(data.Observations[0].Source);
        var settings = data.Regions!;
        var published = _scored.Regions ?? throw new PipelineException(
            settings.Position,
            $"regions: the source '{_scored.Name}' is read as one place. Name its column of places under 'columns.place', "
                + "or set 'by_region: true'.");
        var regions = Named(settings, published);
        if (!regions.Exists(region => published.ContainsKey(region.Code)))
        {
            throw new InputException(
                _scored.Position,
                $"it has none of the pipeline's regions, such as '{regions[0].Code}', but {Labels.List(published.Keys)}. "
                    + "Write the codes as this file does.");
        }

        All = RegionalTotal.Mark(settings, regions, published);
        RequireScreenedRegions();
        var leftOut = settings.Listed.Count > 0 ? [] : published.Keys.Except(All.Select(region => region.Code)).ToList();
        Warnings = leftOut.Count == 0
            ? []
            : [$"{_scored.Position}: {Labels.List(leftOut)} had counts but no row in '{settings.Table}', and so no forecast."];
    }

    /// <summary>In the order of the list, the table or the data. A total that is added up comes last.</summary>
    public IReadOnlyList<Region> All { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The region with this code or, failing that, this name.</summary>
    /// <exception cref="PipelineException">There is none.</exception>
    public Region Find(string given) =>
        All.FirstOrDefault(region => region.Code == given)
        ?? All.FirstOrDefault(region => Labels.Same(region.Code, given) || Labels.Same(region.Name, given))
        ?? throw new PipelineException("--region", $"there is no region '{given}'. {Nearest(given, All)}");

    /// <summary>The sources as a pipeline of this region alone would have read them. One that lacks the region is left out.</summary>
    public IngestResult SourcesOf(Region region) =>
        _ingested with { Sources = [.. _ingested.Sources.Select(source => Cut(source, region)).OfType<SourceData>()] };

    private static string Nearest(string given, IReadOnlyList<Region> regions) =>
        Spelling.Suggest(given, regions.Select(region => region.Name).Concat(regions.Select(region => region.Code)));

    private static SourceData? Match(IReadOnlyDictionary<string, SourceData> regions, string code, string? name) =>
        regions.GetValueOrDefault(code)
        ?? regions.FirstOrDefault(other => name is not null && Labels.Same(other.Value.RegionName ?? other.Key, name)).Value;

    private SourceData? Cut(SourceData source, Region region)
    {
        if (source.Regions is not { } regions)
        {
            return source.Name == _data.Regions!.Table ? null : source;
        }

        return region.IsSummed
            ? RegionalTotal.Sum([.. PartsWithCounts().Select(part => Screened(Match(regions, part.Code, part.Name), part))], _data)
            : source == _scored ? regions.GetValueOrDefault(region.Code) : Match(regions, region.Code, region.Name);
    }

    /// <summary>A wrong count in one region would be too small a part of the total to be found there, and so is set aside first.</summary>
    private SourceData? Screened(SourceData? source, Region part) => source is not null && _data.CountedSources.Contains(source.Name)
        ? new SourceScreen(_data, source.Name, part.Code, windowEnd: null).Screen(source).Data
        : source;

    /// <summary>A misspelt code would leave a count in use that was meant to be excluded. An earlier release may lack a region.</summary>
    private void RequireScreenedRegions()
    {
        foreach (var choice in _ingested.AsOf is null ? _data.Screening.Accept.Concat(_data.Screening.Exclude) : [])
        {
            if (choice.Regions.Except(All.Select(region => region.Code)).FirstOrDefault() is { } unknown)
            {
                var nearest = Spelling.Suggest(unknown, All.Select(region => region.Code));
                throw new PipelineException(choice.Position, $"screening: no region has the code '{unknown}'. {nearest}");
            }
        }
    }

    private IEnumerable<Region> PartsWithCounts() =>
        All.Where(region => !region.IsTotal && RegionalTotal.HasCounts(_scored.Regions!.GetValueOrDefault(region.Code)));

    private List<Region> Named(RegionSettings settings, IReadOnlyDictionary<string, SourceData> published)
    {
        var table = settings.Table is null ? null : _ingested.Source(settings.Table).Places.ToDictionary(place => place.Code);
        var codes = (table?.Keys ?? Enumerable.Empty<string>()).Union(published.Keys).ToList();
        var known = codes.ConvertAll(code => Describe(new ListedRegion(code, null)));
        return settings.Listed.Count > 0
            ? [.. settings.Listed.Select(listed => Describe(listed with { Code = CodeOf(listed) }))]
            : known.FindAll(region => table?.ContainsKey(region.Code) ?? true);

        // A region with a population of its own may simply have no counts yet. A bare code that nothing knows is a slip.
        string CodeOf(ListedRegion listed) =>
            codes.Contains(listed.Code) ? listed.Code
            : known.Find(region => Labels.Same(region.Name, listed.Code)) is { } named ? named.Code
            : listed.Population is not null || _ingested.AsOf is not null ? listed.Code
            : throw new PipelineException(listed.Position, $"regions: there is no region '{listed.Code}'. {Nearest(listed.Code, known)}");

        Region Describe(ListedRegion listed)
        {
            var row = table?.GetValueOrDefault(listed.Code);
            var name = listed.Name ?? row?.Name ?? published.GetValueOrDefault(listed.Code)?.RegionName ?? listed.Code;
            return new(listed.Code, name, listed.Population ?? row?.Population ?? PopulationOf(listed.Code, name));
        }
    }

    /// <summary>From the cohorts' source, where that is read by region.</summary>
    private double? PopulationOf(string code, string name) =>
        _data.Cohorts.Population is { } source && _ingested.Source(source).Regions is { } regions
            && Match(regions, code, name) is { Problem: null } own
            ? own.Table.Counts().Periods[0].Sum
            : null;
}
