using System.Diagnostics;
using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Screening;

namespace EpiFlow.Benchmarks;

/// <summary>How often screening catches a fault that is put into a real release, and how often it sets a true count aside.</summary>
internal static class ScreeningRates
{
    private const string Source = "counts";
    private const double MinTrueCount = 200;
    private const string Ons = "kind: deaths, file: '*week*.xlsx'";
    private const string Hub =
        "kind: counts, file: time-series.csv.gz, columns: {place: location, date: target_end_date, value: observation, as_of: as_of}";

    private static readonly DateOnly Week17 = new(2020, 4, 24);

    private static readonly Dictionary<string, Func<CountTable, CountTable>> Faults = new()
    {
        ["times 5"] = counts => Scaled(counts, 5),
        ["times 10"] = counts => Scaled(counts, 10),
        ["a tenth"] = counts => Scaled(counts, 0.1),
        ["zeroed"] = counts => Scaled(counts, 0),
        ["repeated"] = counts => WithNewest(counts, counts.Periods[^2].Values),
        ["shifted"] = counts => counts with { Periods = [.. counts.Periods.Select(period => period with { End = period.End.AddDays(7) })] },
    };

    public static void Measure()
    {
        Report("ONS, occurrences by age", "data/nightly", $"{Ons}, basis: occurrences", Week17);
        Report("ONS, registrations by age", "data/nightly", $"{Ons}, basis: registrations", Week17);
        Report("ONS, occurrences by region", "data/nightly", $"{Ons}, basis: occurrences, by_region: true", Week17);
        Report("ONS, registrations by region", "data/nightly", $"{Ons}, basis: registrations, by_region: true", Week17);
        Report("US influenza admissions", "hubs/us-influenza", Hub, DateOnly.MinValue);
        Report("European deaths", "hubs/europe-deaths", $"{Hub}, filters: {{target: inc death}}", DateOnly.MinValue);
        Report("European cases", "hubs/europe-deaths", $"{Hub}, filters: {{target: inc case}}", DateOnly.MinValue);
    }

    private static void Report(string title, string folder, string source, DateOnly firstFaulty)
    {
        var yaml = $$$"""
            sources: { {{{Source}}}: { {{{source}}} } }
            cohorts: {sizes: {all: 1000000000}}
            observations: {series: {source: {{{Source}}}, arrivals: D}}
            """;
        var settings = DataSettings.Read(SettingsFile.Parse(yaml, "screening.yaml"));
        var cache = new SourceCache(settings, Path.Combine(Shared.Folder, folder), CancellationToken.None);
        var releases = cache.Releases(Source).Select(release => ByRegion(cache.AsIssued(release).Source(Source))).ToList();

        var clock = Stopwatch.StartNew();
        var all = releases.SelectMany(regions => regions).Select(region => Screen(settings, region.Key, region.Value)).ToList();
        var setAside = all.Count(findings => findings.Any(finding => finding.SetAside));
        var cautions = all.Count(findings => findings.Count > 0) - setAside;
        Console.WriteLine($"\n{title}: {all.Count} true releases, screened in {clock.Elapsed.TotalMilliseconds / all.Count:F2} ms each");
        Console.WriteLine($"  Set aside in {setAside} ({(double)setAside / all.Count:P2}); only a caution in {cautions}");
        foreach (var finding in all.SelectMany(findings => findings).Where(finding => finding.SetAside))
        {
            Console.WriteLine($"    {finding.Kind} {finding.Region} {finding.Date:O}");
        }

        var trials = (
            from pair in releases.Zip(releases.Skip(1))
            from region in pair.Second
            let counts = region.Value.Table.Counts()
            where counts.Periods[^1] is { Sum: > MinTrueCount } newest && newest.End >= firstFaulty && pair.First.ContainsKey(region.Key)
            select (Region: region.Key, Data: region.Value, Counts: counts, Before: pair.First[region.Key].Table.Counts())).ToList();
        foreach (var (name, fault) in Faults)
        {
            var caught = trials.Count(trial =>
                Screen(settings, trial.Region, Faulty(trial.Data, fault(trial.Counts), trial.Before)).Any(finding => finding.SetAside));
            Console.WriteLine($"  {name,-9} caught in {caught} of {trials.Count} ({(double)caught / trials.Count:P1})");
        }
    }

    private static IReadOnlyDictionary<string, SourceData> ByRegion(SourceData source) =>
        source.Regions ?? new Dictionary<string, SourceData> { [""] = source };

    private static IReadOnlyList<DataFinding> Screen(DataSettings settings, string region, SourceData source) =>
        new SourceScreen(settings, Source, region, windowEnd: null).Screen(source).Findings;

    /// <summary>The source as it would be read had the newest release held these counts.</summary>
    private static SourceData Faulty(SourceData source, CountTable counts, CountTable before) => source with
    {
        Table = source.Table.With(counts, SourceKind.Counts),
        Revisions = [.. Revisions.Between(before, counts)],
    };

    private static CountTable Scaled(CountTable counts, double factor) =>
        WithNewest(counts, [.. counts.Periods[^1].Values.Select(value => value is { } count ? Math.Round(count * factor) : value)]);

    private static CountTable WithNewest(CountTable counts, double?[] values) =>
        counts with { Periods = [.. counts.Periods.SkipLast(1), new PeriodCounts(counts.Periods[^1].End, values, values.Sum())] };
}
