using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>One region's sources after screening, with what it found.</summary>
internal sealed record ScreenedData(IngestResult Ingested, IReadOnlyList<ScreenedSource> Sources)
{
    /// <summary>Where a window that grows with the data must stop short of the first series' end; otherwise null.</summary>
    private DateOnly? WindowLimit { get; init; }

    public IEnumerable<DataFinding> Findings => Sources.SelectMany(source => source.Findings);

    public IEnumerable<string> Notes => Sources.SelectMany(source => source.Notes);

    /// <param name="region">The region's code; null in a pipeline without regions.</param>
    public static ScreenedData Of(DataSettings settings, IngestResult ingested, string? region)
    {
        var windowEnd = FixedWindowEnd(settings, ingested);
        List<ScreenedSource> screened =
        [
            .. from name in settings.CountedSources
               join source in ingested.Sources on name equals source.Name
               select new SourceScreen(settings, name, region, windowEnd).Screen(source),
        ];
        var sources = ingested.Sources.Select(source => screened.Find(each => each.Data.Name == source.Name)?.Data ?? source);

        // A region keeps its newest period as missing, so that its forecast covers the same periods as the others'.
        return new ScreenedData(ingested with { Sources = [.. sources] }, screened)
        {
            WindowLimit = region is null && windowEnd is null ? screened.FirstOrDefault()?.LastUsable : null,
        };
    }

    /// <summary>The first series as far as the window may reach, so that the forecast starts where the good data end.</summary>
    public CountTable ForWindow(CountTable first) =>
        WindowLimit is { } last ? first with { Periods = [.. first.Periods.TakeWhile(period => period.End <= last)] } : first;

    private static DateOnly? FixedWindowEnd(DataSettings settings, IngestResult ingested)
    {
        if (settings.Window.Periods is not { } periods || settings.Observations is not [var first, ..])
        {
            return null;
        }

        var table = ingested.Source(first.Source).Table;
        var start = settings.Window.Start ?? table.Counts().Periods[0].End;
        var day = start.DayNumber + ((long)periods * (first.Period ?? table.PeriodDays));
        return DateOnly.FromDayNumber((int)Math.Min(day, DateOnly.MaxValue.DayNumber));
    }
}
