using EpiFlow.Ingest;
using EpiFlow.Ingest.LongTables;
using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;
using static EpiFlow.Pipelines.Sources.Drafts.FlowYaml;

namespace EpiFlow.Pipelines.Sources.Drafts;

/// <summary>The part of a drafted pipeline that says which places the counts are of, and how many people live in each.</summary>
internal sealed class DraftPlaces
{
    /// <summary>A place whose counts are within this share of the sum of all the others' is their total.</summary>
    private const double TotalTolerance = 0.02;

    private readonly Setting _population;
    private readonly CancellationToken _cancellation;

    /// <param name="population">A number, the path of a table of places, or nothing.</param>
    /// <param name="data">The source of the counts, whose own column of populations serves if no other is given.</param>
    /// <param name="survey">The data's columns.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public DraftPlaces(Setting population, Setting data, TableSurvey survey, CancellationToken cancellation)
    {
        _population = population;
        _cancellation = cancellation;
        var regions = Map(("kind", Value(SourceSettings.Word(SourceKind.Regions))));
        if (population.Exists)
        {
            Source = population.AsNumber() is null ? regions.With("file", population) : null;
        }
        else if (survey.Population is not null)
        {
            var columns = Map(("place", Value(survey.Place ?? survey.Population)), ("value", Value(survey.Population)));
            Source = regions.With("file", data["file"]).With("sheet", data["sheet"]).With("columns", columns)
                .With("filters", data["filters"]);
        }
    }

    /// <summary>The source of kind <c>regions</c> that gives the populations, if one does.</summary>
    public Setting? Source { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The population of a single series.</summary>
    public double Population(string? region)
    {
        if (Source is null)
        {
            return _population.Exists
                ? _population.NumberAbove(0)
                : throw new PipelineException(
                    "", "the model needs the number of people that the counts are of. Give it with --population.");
        }

        return Read(region) is [{ Population: { } only }]
            ? only
            : throw new PipelineException(
                Source["file"].Text(), "this does not give one population for the series. Give it with --population.");
    }

    /// <summary>The value of the setting <c>regions</c>, in which the source of populations has the name given.</summary>
    public string Regions(SourceVintage counts, string sourceName)
    {
        if (Source is null && _population.Exists)
        {
            throw _population.Error("each place needs its own. Give a table of places and populations, or add a column 'population'.");
        }

        var known = Source is null ? [] : Read(region: null).Where(place => place.Population > 0).Select(place => place.Code);
        if (counts.Regions.Keys.Except(known).ToList() is [_, ..] unknown)
        {
            Warnings.Add($"No population is known for {Labels.List(unknown)}. Give a table of places and populations with --population.");
        }

        var regions = Map(("source", Value(Source is null ? null : sourceName)), ("total", Value(OwnTotal(counts))));
        return regions.Entries.Any() ? Of(regions) : "all";
    }

    private IReadOnlyList<ListedPlace> Read(string? region)
    {
        var source = SourceSettings.Read("", Source!);
        try
        {
            var table = SourceReader.Read(source.File, source.Kind, source.Options with { Region = region }, _cancellation);
            Warnings.AddRange(table.Warnings);
            return table.Places();
        }
        catch (InputException error) when (_population.Exists)
        {
            // The remedies that the reader names are options for the data, not for this file.
            throw new InputException(error.Position, $"{error.Problem.Split(". ")[0].TrimEnd('.')}. "
                + "--population takes one table with a row for each place, and columns such as 'code', 'name' and 'population'.");
        }
    }

    /// <summary>A nation among its states must be named as their total, or it would be counted twice.</summary>
    private string? OwnTotal(SourceVintage counts)
    {
        var sums = counts.Regions.ToDictionary(
            region => region.Key, region => region.Value.Counts?.Values.Where(double.IsFinite).Sum() ?? 0);
        var largest = sums.MaxBy(region => region.Value);
        var others = sums.Values.Sum() - largest.Value;
        if (sums.Count < 3 || largest.Value <= 0 || Math.Abs(largest.Value - others) > TotalTolerance * largest.Value)
        {
            return null;
        }

        Warnings.Add($"'{largest.Key}' adds up to the other places, and was taken to be their total. "
            + "If it is not, remove 'total' from the pipeline.");
        return largest.Key;
    }
}
