using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The activity that the model infers, beside measured mobility. With neither to show, there is no sheet.</summary>
internal static class ActivityPage
{
    public static IEnumerable<Page> Of(RunReport report)
    {
        var settings = Settings(report.Best).Where(setting => setting.ByDate.Values.DistinctBy(value => value.Median).Count() > 1).ToList();
        if (settings.Count == 0 && report.Mobility.Count == 0)
        {
            yield break;
        }

        var end = report.Average.Series.Select(point => point.PeriodEnd).Append(report.WindowEnd).Max();
        var days = Enumerable.Range(0, end.DayNumber - report.WindowStart.DayNumber + 1).Select(report.WindowStart.AddDays).ToList();
        var table = Table.Of(days).With("Date", day => day);
        table = settings.Aggregate(table, (all, setting) => all.WithInterval(setting.Title, setting.At, NumberFormats.WholePercent));
        table = report.Mobility.Aggregate(
            table, (all, series) => all.With(Label(series), day => Level(series, day), NumberFormats.WholePercent));

        var charts = settings.DefaultIfEmpty().Select(setting => AgainstMobility(report, days, setting));
        if (report.Variants.Count > 1)
        {
            charts = charts.Concat(settings.Select(setting => ByVariant(report, days, setting)));
        }

        var measured = report.Mobility.Count > 0;
        yield return new(measured ? "Mobility" : "Activity", measured ? "Measured mobility against inferred activity" : "Inferred activity")
        {
            Notes =
            [
                report.BestNote() + "Activity is how much people mix in the model, averaged over the population; a contact needs two "
                    + "people, so half the activity gives a quarter of the contacts."
                    + (measured
                        ? " The other lines are mobility: 7-day means, as a share of the publisher's baseline. Where a model works out "
                            + "activity from mobility, their likeness is no test of it."
                        : ""),
            ],
            Charts = [.. charts.Select(chart => chart with { ValueFormat = "0%" })],
            Sections = [new Section("By day, where 100% is normal", table)],
        };
    }

    private static Chart AgainstMobility(RunReport report, List<DateOnly> days, Setting? setting)
    {
        var chart = Chart.Over(days, "Date", day => day).Band("90% interval", day => setting?.At(day));
        foreach (var (index, series) in report.Mobility.Index())
        {
            chart.Line(Label(series), day => Level(series, day), Palette.Category(1 + (index % 5) + (index / 5 * 6)) with { Width = 1.25 });
        }

        var title = setting is null ? "Mobility" : setting.Title + (report.Mobility.Count > 0 ? " against mobility" : "");
        return Marked(chart.Line("Inferred activity", day => setting?.At(day)?.Median, Palette.Main with { Width = 2.75 }), report, title);
    }

    private static Chart ByVariant(RunReport report, List<DateOnly> days, Setting setting)
    {
        var variants = report.Variants
            .Select(variant => new { variant.Name, Setting = Settings(variant).Find(own => own.Name == setting.Name) });
        var chart = Chart.Over(days, "Date", day => day)
            .Lines(variants, variant => variant.Name, (variant, day) => variant.Setting?.At(day)?.Median);
        return Marked(chart, report, $"{setting.Title}: each variant's median");
    }

    private static Chart Marked(ChartBuilder<DateOnly> chart, RunReport report, string title) =>
        chart.Rule(ForecastCharts.WindowEndName, day => day == report.FittedEnd).Titled(title, "Share of normal");

    private static List<Setting> Settings(VariantReport variant)
    {
        var settings = variant.Outlook.Activity.GroupBy(point => point.Setting).ToList();
        return settings.ConvertAll(setting => new Setting(
            setting.Key,
            settings.Count > 1 ? $"Activity ({setting.Key})" : "Activity",
            setting.ToDictionary(point => point.Date, point => point.Value.Central)));
    }

    private static string Label(MobilitySeries series) => Words.Capital(series.Name.Replace('_', ' '));

    private static double? Level(MobilitySeries series, DateOnly day) =>
        series.SevenDayMean.TryGetValue(day, out var change) ? 1 + change : null;

    private sealed record Setting(string Name, string Title, Dictionary<DateOnly, Interval> ByDate)
    {
        public Interval? At(DateOnly day) => ByDate.GetValueOrDefault(day);
    }
}
