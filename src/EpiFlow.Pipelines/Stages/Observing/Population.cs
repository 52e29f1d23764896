using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Models.Definition;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>The cohorts, and the people of each age as finely as they are known.</summary>
internal sealed record Population(IReadOnlyList<Cohort> Cohorts, AgeBand[]? Ages, IReadOnlyList<(AgeBand Band, double People)> ByAge)
{
    /// <summary>Where an open band must be shared out, it is taken to span this many years.</summary>
    private const int OpenYears = 15;

    /// <summary>The people of an open band are taken to be this much older, on average, than its start.</summary>
    private const double OpenMeanYears = 5;

    public double Total => Cohorts.Sum(cohort => cohort.Population);

    /// <summary>The mean age of each cohort, where the cohorts are age bands.</summary>
    public double[]? MeanAges => Ages?.Select(MeanAge).ToArray();

    /// <summary>Everyone, with any who are younger than the first cohort.</summary>
    private double ByAgeOrCohort => ByAge.Count > 0 ? ByAge.Sum(band => band.People) : Total;

    public static Population Of(CohortSettings settings, IngestResult ingested)
    {
        if (settings.Total is not { } total)
        {
            return AsGiven(settings, ingested);
        }

        var given = AsGiven(settings.IsWholePopulation ? settings with { Sizes = [total] } : settings, ingested);
        var factor = total / given.ByAgeOrCohort;
        return given with
        {
            Cohorts = [.. given.Cohorts.Select(cohort => cohort with { Population = cohort.Population * factor })],
            ByAge = [.. given.ByAge.Select(band => (band.Band, band.People * factor))],
        };
    }

    private static Population AsGiven(CohortSettings settings, IngestResult ingested)
    {
        if (settings.Sizes is { } given)
        {
            var cohorts = settings.Names.Zip(given, (name, size) => new Cohort(name, size));
            return new([.. cohorts], settings.Ages, [.. (settings.Ages ?? []).Zip(given)]);
        }

        var source = ingested.Source(settings.Population!);
        var table = source.Table.Counts();
        return new(
            [.. settings.Names.Select((name, index) => CohortOf(name, settings.Ages?[index], table, source.Position))],
            settings.Ages,
            [.. (table.Ages ?? []).Zip(table.Periods[0].Values, (band, size) => (band, size ?? 0))]);
    }

    /// <summary>The people who are in both of two bands, as a weight. Within a band of the population, ages are taken as even.</summary>
    public double Within(AgeBand first, AgeBand second) => ByAge.Sum(entry =>
    {
        var start = Math.Max(first.From, second.From);
        var end = Math.Min(first.End, second.End);
        var low = entry.Band.From;
        var high = entry.Band.To is null ? entry.Band.From + OpenYears : entry.Band.End;
        return entry.People * (Math.Max(0, Math.Min(end, high) - Math.Max(start, low)) / (double)(high - low));
    });

    /// <summary>Adds up the groups inside the cohort's ages, which must fill it exactly, or else takes the group of its name.</summary>
    private static Cohort CohortOf(string name, AgeBand? ages, CountTable table, string place)
    {
        var members = table.Groups.Zip(table.Periods[0].Values, (group, people) => (group.Name, group.Ages, People: people))
            .Where(group => ages is { } cohort ? group.Ages is { } band && cohort.Contains(band) : Labels.Same(group.Name, name))
            .ToList();
        if (members.Count == 0 || members[0].Ages?.From != ages?.From || (ages?.To is { } to && members[^1].Ages?.To != to))
        {
            var groups = Labels.List(table.Groups.Select(group => group.Name));
            throw new InputException(place, $"the cohort {name} is not made of whole groups of the population, which has {groups}. "
                + "Change 'cohorts', or use a population by single years of age.");
        }

        return CountTable.Sum(members.Select(member => member.People)) is > 0 and var size
            ? new Cohort(name, size)
            : throw new InputException(place, $"the population of the cohort {name} is missing or 0. Fill it in.");
    }

    private static double Middle(AgeBand band) => band.To is null ? band.From + OpenMeanYears : (band.From + band.End) / 2.0;

    private double MeanAge(AgeBand cohort)
    {
        var parts = ByAge.Where(entry => cohort.Contains(entry.Band)).ToList();
        return parts.Sum(part => part.People * Middle(part.Band)) / parts.Sum(part => part.People);
    }
}
