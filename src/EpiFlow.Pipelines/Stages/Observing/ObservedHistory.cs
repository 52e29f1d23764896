using EpiFlow.Forecasts.Vintages;
using EpiFlow.Inference.Series;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Regions;
using EpiFlow.Pipelines.Stages.Screening;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>The first series of one region, all its rows together, up to the window's end: what a forecaster may know.</summary>
/// <param name="End">The last day of its last period.</param>
/// <param name="PeriodDays">The days in a period.</param>
/// <param name="Region">Its values, and what is known about them.</param>
internal sealed record ObservedHistory(DateOnly End, int PeriodDays, RegionHistory Region)
{
    public static ObservedHistory Of(DataSettings settings, Region? region, IngestResult published, ObserveResult observed)
    {
        // The leading series and the earlier releases are taken from the sources, and must have been screened as the observations were.
        var sources = ScreenedData.Of(settings, published, region?.Code).Ingested;
        var series = settings.Observations[0];
        var source = sources.Source(series.Source);
        var days = observed.PeriodDays();

        // The ready-made model is fitted to the window. An ensemble around a model of one's own also learns from what came before it.
        var periods = observed.Series[0].Periods
            .Where(period => period.End <= observed.End && (period.End > observed.Start || !settings.Window.TakesFirstPeriod))
            .ToList();
        var population = observed.Fitted.Cohorts.Sum(cohort => cohort.Population);
        double?[] values = [.. periods.Select(period => period.Completeness is null ? null : period.Total())];
        var history = new RegionHistory(region?.Code ?? "", double.IsNaN(population) ? null : population, values)
        {
            Leading = Leading(sources.Sources.FirstOrDefault(each => each.Name == settings.Leading), periods, days),
            EarlierReleases = days == source.Table.PeriodDays && source.LastDate == observed.End ? Releases(source, days) : [],
        };
        return new(observed.End, days, history);
    }

    /// <summary>The regions together. Each is padded with missing values, so that all run from the earliest period to the end.</summary>
    public static Vintage Together(IReadOnlyList<ObservedHistory> histories, DateOnly end, double? ratePer)
    {
        var length = histories.Max(history => history.Region.Values.Length + history.PeriodsBefore(end));
        return new(end, histories[0].PeriodDays, [.. histories.Select(history => history.PaddedTo(end, length))]) { RatePer = ratePer };
    }

    /// <summary>The ready-made model's fit, to this history alone.</summary>
    public SeriesFit? Fit(Pipeline pipeline) =>
        SeriesFit.Of(pipeline.Disease!, Together([this], End, pipeline.Data.Observations[0].Per), Region);

    /// <summary>
    /// A history for each row of the series, such as an age group; none where there is one row. Outcomes for each infection differ
    /// greatly by age, so a row is given the share of the population that it has of the counts.
    /// </summary>
    public IReadOnlyList<ObservedHistory> ByRow(ObserveResult observed)
    {
        var series = observed.Series[0];
        var periods = series.Periods.Where(period => period.End <= End).TakeLast(Region.Values.Length).ToList();
        var all = periods.Sum(period => period.Values.Sum() ?? 0);
        return series.Rows.Count == 1 ? [] : [.. series.Rows.Select((label, row) =>
        {
            double?[] values = [.. periods.Select(period => period.Completeness is null ? null : period.Values[row])];
            var share = (1 + Math.Max(values.Sum() ?? 0, 0)) / (1 + Math.Max(all, 0));
            var releases = Region.EarlierReleases.Select(release => release with { NewestFirst = RowOf(release, values) });
            var own = Region with { Code = label, Population = Region.Population * share, Values = values };
            return this with { Region = own with { EarlierReleases = [.. releases] } };
        })];
    }

    /// <summary>
    /// Earlier releases are remembered only by their totals, so a row is taken to have lacked the same share as the total.
    /// </summary>
    private double?[] RowOf(EarlierRelease release, double?[] row) => [.. release.NewestFirst.Select((totalThen, lag) =>
    {
        var period = row.Length - 1 - release.PeriodsBehind - lag;
        return period >= 0 && Region.Values[period] is > 0 and var totalNow ? row[period] * totalThen / totalNow : null;
    })];

    private static List<EarlierRelease> Releases(SourceData source, int days) =>
    [
        .. source.EarlierReleases.Select(release =>
            new EarlierRelease((source.LastDate!.Value.DayNumber - release.LastDate.DayNumber) / days, release.Totals)),
    ];

    /// <summary>The leading series over the same periods. One that is published by day is added up to them.</summary>
    private static double?[]? Leading(SourceData? source, List<DatedPeriod> periods, int days)
    {
        if (!RegionalTotal.HasCounts(source))
        {
            return null;
        }

        var counts = source!.Table.Counts();
        if (days % counts.PeriodDays != 0 || (periods[^1].End.DayNumber - counts.Periods[0].End.DayNumber) % counts.PeriodDays != 0)
        {
            throw new InputException(
                source.Position,
                $"the periods of the leading series '{source.Name}' do not make up those of the series that it leads, one of which ends "
                    + $"on {counts.Text(periods[^1].End)}. Use daily counts, or weeks that end on the same day.");
        }

        var lengthened = counts.Lengthen(days, periods[^1].End);
        return [.. periods.Select(period => lengthened.Ending(period.End)?.Sum)];
    }

    private int PeriodsBefore(DateOnly end) => (end.DayNumber - End.DayNumber) / PeriodDays;

    private RegionHistory PaddedTo(DateOnly end, int length)
    {
        var after = PeriodsBefore(end);
        var before = length - after - Region.Values.Length;
        return Region with
        {
            Values = Padded(Region.Values),
            Leading = Region.Leading is { } leading ? Padded(leading) : null,
            EarlierReleases = [.. Region.EarlierReleases.Select(release => release with { PeriodsBehind = release.PeriodsBehind + after })],
        };

        double?[] Padded(double?[] values) => [.. new double?[before], .. values, .. new double?[after]];
    }
}
