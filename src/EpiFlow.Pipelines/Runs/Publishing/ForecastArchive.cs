using EpiFlow.Forecasts.Scoring;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>
/// The headline forecasts of the runs that have been current, kept apart from the runs so that pruning those loses none. It has a file
/// for each origin, with the last forecast that was published from it. Outcomes are not stored, since they are revised.
/// </summary>
internal sealed class ForecastArchive
{
    public const string FolderName = "track-record";

    private const int Format = 1;

    /// <summary>Two years of weekly forecasts.</summary>
    private const int MaxOrigins = 104;

    private readonly ILookup<(string? Region, string Series), (string Run, PublishedForecast Forecast)> _forecasts;

    private ForecastArchive(IEnumerable<Entry> entries) => _forecasts = entries
        .SelectMany(entry => entry.Forecasts, (entry, forecast) => (entry.Run, Forecast: forecast))
        .ToLookup(each => (each.Forecast.Region, each.Forecast.Series));

    /// <summary>
    /// Reads the archive, and adds the runs that it lacks, such as those of an earlier release. A run is added when the next is published,
    /// which is before it can be pruned. The caller holds the lock.
    /// </summary>
    public static ForecastArchive Update(string output)
    {
        var folder = Path.Combine(output, FolderName);
        var files = Directory.Exists(folder) ? Directory.GetFiles(folder, "????-??-??.json") : [];
        var entries = new SortedDictionary<string, Entry?>(files.ToDictionary(path => path, Read), StringComparer.Ordinal);
        var held = entries.Values.OfType<Entry>().ToList();
        var newest = held.Select(entry => entry.Published).DefaultIfEmpty().Max();
        var runs = new RunStore(output);
        foreach (var run in OnceCurrent(runs).Where(run => run.Published >= newest && !held.Exists(entry => entry.Run == run.Id)))
        {
            if (PublishedForecasts.Read(runs.FolderOf(run.Id), run.Variants) is { Count: > 0 } forecasts)
            {
                var path = Path.Combine(folder, $"{Figures.Text(forecasts.Max(forecast => forecast.PeriodEnds[0]))}.json");
                var entry = new Entry(Format, run.Id, run.Published, forecasts);
                entries[path] = entry;
                Attempt(() => Write(path, entry));
            }
        }

        foreach (var old in entries.Where(entry => entry.Value is not null).SkipLast(MaxOrigins))
        {
            Attempt(() => File.Delete(old.Key));
        }

        return new(entries.Values.OfType<Entry>().TakeLast(MaxOrigins));
    }

    /// <summary>The forecasts of a report's first series from earlier origins, against the report's own data.</summary>
    /// <param name="region">Null for a pipeline without regions.</param>
    public TrackRecord RecordOf(RunReport report, string? region)
    {
        var series = report.Series[0];
        var forecasts =
            from past in _forecasts[(region, series.Name)]
            where past.Forecast.PeriodEnds[0] <= report.WindowEnd
            from period in past.Forecast.PeriodEnds.Index()
            let outcome = series.Final(RunReport.All, period.Item)
            select new PastForecast(past.Run, period.Index + 1, period.Item, past.Forecast.Quantiles[period.Index], outcome)
            {
                WholeNumbers = series.RatePer is null,
            };

        // A region whose data stood still has several forecasts of one period. The last stands.
        var distinct = forecasts.Reverse().DistinctBy(forecast => (forecast.PeriodEnd, forecast.Horizon));
        return new([.. distinct.OrderBy(forecast => forecast.PeriodEnd).ThenBy(forecast => forecast.Horizon)]);
    }

    /// <summary>Oldest first. Experiments, and runs that were held back, were never anybody's forecast.</summary>
    private static IEnumerable<RunManifest> OnceCurrent(RunStore runs)
    {
        var all = runs.All();
        var ids = all.Select(run => run.PreviousRun).Append(runs.Current()?.Id).ToHashSet();
        return all.Where(run => ids.Contains(run.Id)).OrderBy(run => run.Published);
    }

    /// <summary>Null where it is damaged, or in a later release's format.</summary>
    private static Entry? Read(string path)
    {
        Entry? entry = null;
        Attempt(() => entry = StoredJson.Read<Entry>(path, Format));
        return entry is not null && entry.Forecasts.All(IsWhole) ? entry : null;

        static bool IsWhole(PublishedForecast? forecast) => forecast is { PeriodEnds.Length: > 0 }
            && forecast.Quantiles.Length == forecast.PeriodEnds.Length
            && Array.TrueForAll(forecast.Quantiles, quantiles => quantiles?.Length == PastForecast.Levels.Count);
    }

    private static void Write(string path, Entry entry)
    {
        // Reading throws for a later release's file, which is so left as it is.
        _ = StoredJson.Read<Entry>(path, Format);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        AtomicFile.Write(path, stream => stream.Write(StoredJson.Bytes(entry)));
    }

    /// <summary>Trouble with the archive costs only part of the track record, and never a run.</summary>
    private static void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is PipelineException || BusyFiles.IsRefusal(error))
        {
            // A run that could not be added is tried again at the next publication.
        }
    }

    private sealed record Entry(int Format, string Run, DateTimeOffset Published, IReadOnlyList<PublishedForecast> Forecasts);
}
