using EpiFlow.Ingest;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration.Data;

/// <param name="Names">The cohorts' names.</param>
/// <param name="Ages">Their ages, where they are age bands.</param>
/// <param name="Population">The source of their sizes, unless those are given.</param>
/// <param name="Sizes">Their sizes, where given.</param>
internal sealed record CohortSettings(IReadOnlyList<string> Names, AgeBand[]? Ages, string? Population, double[]? Sizes)
{
    /// <summary>The size of a population that nothing gives, which only the ready-made model can do without.</summary>
    public const double Unknown = double.NaN;

    /// <summary>Everyone as one cohort, whose size is the <see cref="Total"/>.</summary>
    public static CohortSettings WholePopulation { get; } = new(["all"], [AgeBand.Everyone], null, [Unknown]);

    /// <summary>The population of the place, to which the cohorts are scaled; null to take their sizes as they are.</summary>
    public double? Total { get; init; }

    public bool IsWholePopulation => Sizes is [Unknown];

    public static CohortSettings Read(Setting cohorts, IReadOnlyList<SourceSettings> sources)
    {
        if (cohorts["sizes"].Exists)
        {
            var sizes = cohorts.Only("sizes")["sizes"].Entries.ToList();
            var names = sizes.Count > 0 ? sizes.ConvertAll(size => size.Name) : throw cohorts["sizes"].Expected("at least one cohort");
            return new CohortSettings(names, AgesOf(names), null, [.. sizes.Select(size => size.Value.NumberAbove(0))]);
        }

        if (!cohorts.Only("population", "ages", "names", "sizes")["population"].Exists)
        {
            throw cohorts.Exists
                ? cohorts["population"].Expected("the name of a source")
                : cohorts.Expected("'sizes', or 'population' and 'ages'");
        }

        var population = SourceSettings.Reference(cohorts["population"], sources, SourceKind.Population);
        if (cohorts["names"].Texts() is { Count: > 0 } given)
        {
            cohorts.Only("population", "names");
            return new CohortSettings([.. given.Distinct()], null, population, null);
        }

        var ages = cohorts["ages"].Items.Select(age => age.Integer(max: 150)).ToList();
        if (ages.Count == 0 || ages.Zip(ages.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            throw cohorts["ages"].Expected("the first age of each cohort, in rising order, such as [0, 20, 65]");
        }

        var bands = AgeBand.Starting(ages);
        return new CohortSettings([.. bands.Select(band => band.ToString())], bands, population, null);
    }

    /// <summary>Names are ages where they follow on from each other; one cohort with any other name is everyone.</summary>
    private static AgeBand[]? AgesOf(List<string> names)
    {
        var bands = names.Select(name => AgeText.Read(name) is { Form: AgeForm.Band or AgeForm.Bare } label ? label.Band : (AgeBand?)null)
            .OfType<AgeBand>().ToArray();
        var areAges = bands.Length == names.Count && bands.Any(band => band.To != band.From)
            && bands.Zip(bands.Skip(1)).All(pair => pair.First.End == pair.Second.From);
        return areAges ? bands : names.Count == 1 ? [AgeBand.Everyone] : null;
    }
}
