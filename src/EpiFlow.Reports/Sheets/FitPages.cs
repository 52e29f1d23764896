using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The best variant at its mode beside the data, in total and cohort by cohort.</summary>
internal static class FitPages
{
    private const double SdsIn90 = 1.645;
    private const int MaxPanels = 30;

    public static IEnumerable<Page> Of(RunReport report)
    {
        var points = report.Best.Fit.Points;
        var bySeries = points.GroupBy(point => report.SeriesNamed(point.Series)).ToList();
        var split = bySeries.Where(series => series.Key.Cohorts.Count > 1).ToList();
        var noun = report.CohortNoun();
        var incomplete = bySeries.Exists(series => series.Any(point => !series.Key.IsComplete(point.PeriodEnd)));
        var table = Table.Of(points)
            .With("Series", point => report.SeriesNamed(point.Series).Label)
            .With(report.DateHeading(), point => point.PeriodEnd)
            .WithIf(split.Count > 0, Words.Capital(noun), point => point.Row)
            .With("Observed", point => point.Observed, report.ValueFormat())
            .With("Best fit", point => point.Mean, report.ValueFormat())
            .With("Model's standard deviation", point => point.Sd, report.ValueFormat())
            .With("Residual", point => point.Residual, NumberFormats.TwoDecimals);
        if (incomplete)
        {
            table = table.With("Complete", point => report.SeriesNamed(point.Series).Share(point.PeriodEnd), NumberFormats.WholePercent);
        }

        var bestFit = report.Best.Sampling is null
            ? "what the model expected of each figure before seeing it"
            : "the model's average course at the most probable parameters";
        var soFar = incomplete ? " For an incomplete period, both the figure and the fit are of the count so far." : "";
        yield return new("Fit", "How closely the model follows the data")
        {
            Notes =
            [
                report.BestNote() + $"The best fit is {bestFit}. A residual is how many standard deviations a figure lies from what the "
                    + "model expected, given the earlier data: beyond 3 either way is rare." + soFar,
            ],
            Charts = [.. bySeries.SelectMany(series => Overview(series.Key, [.. series]))],
            Sections = [new Section("Every figure fitted", table)],
        };

        if (split.Count > 0)
        {
            yield return ByCohort(report, split, noun, soFar);
        }
    }

    private static Page ByCohort(RunReport report, List<IGrouping<SeriesReport, FittedValue>> split, string noun, string lastNote)
    {
        var panels =
            from series in split
            from cohort in series.GroupBy(point => point.Row)
            let title = split.Count > 1 ? $"{series.Key.Label}, {cohort.Key}" : $"{Words.Capital(noun)} {cohort.Key}"
            select Course(series.Key, cohort, title);
        return new($"Fit by {noun}", $"The fit for each {(noun == "age" ? "age group" : noun)}")
        {
            Notes =
            [
                $"{Words.List(split.Select(series => series.Key.Label))}. {report.BestNote()}Shading is where chance would put 9 "
                    + $"figures in 10. Each chart has its own scale, and at most {Words.Number(MaxPanels)} are drawn. The numbers "
                    + "are on the Fit sheet." + lastNote,
            ],
            Panels = [.. panels.Take(MaxPanels)],
        };
    }

    private static IEnumerable<Chart> Overview(SeriesReport series, List<FittedValue> points)
    {
        var totals = Sums(points, point => point.PeriodEnd).OrderBy(total => total.Key).ToList();
        yield return series.Cohorts.Count > 1
            ? Against(series, totals).Titled($"{series.Label}: in total", series)
            : Course(series, points, series.Label);

        if (series.IsAdditive())
        {
            var running = totals.Select((total, index) => new Total<DateOnly>(
                total.Key, totals.Take(index + 1).Sum(part => part.Observed), totals.Take(index + 1).Sum(part => part.Mean)));
            yield return Against(series, running).Titled($"{series.Label}: cumulative", "Sum since the window began");
        }

        if (!series.IsLevel && series.Cohorts.Count > 1)
        {
            var noun = Words.CohortNoun(series.Cohorts);
            yield return Chart.Over(Sums(points, point => point.Row), Words.Capital(noun), total => total.Key)
                .Bars("Best fit", total => total.Mean, Palette.InnerBand)
                .Points("Observed", total => total.Observed, Palette.Observed)
                .Titled($"{series.Label}: by {noun}", "Number in the whole window");
        }

        var periods = points.GroupBy(point => point.PeriodEnd).OrderBy(period => period.Key);
        yield return Chart.Over(periods, series.DateHeading(), period => period.Key)
            .Band("Usual range for one figure", _ => new(0, -2, 2))
            .Points(
                series.Cohorts.Count > 1 ? "Highest residual" : "Residual", period => period.Max(point => point.Residual), Palette.Observed)
            .Points("Lowest residual", period => series.Cohorts.Count > 1 ? period.Min(point => point.Residual) : null, Palette.Contrast)
            .Titled($"{series.Label}: residuals", "Standard deviations");
    }

    private static IEnumerable<Total<TKey>> Sums<TKey>(List<FittedValue> points, Func<FittedValue, TKey> key) =>
        points.GroupBy(key, (shared, parts) => new Total<TKey>(shared, parts.Sum(part => part.Observed), parts.Sum(part => part.Mean)));

    private static ChartBuilder<Total<DateOnly>> Against(SeriesReport series, IEnumerable<Total<DateOnly>> totals) => Chart
        .Over(totals, series.DateHeading(), total => total.Key)
        .Line("Best fit", total => total.Mean, Palette.Main)
        .Data(series, total => total.Key, total => total.Observed);

    private static Chart Course(SeriesReport series, IEnumerable<FittedValue> points, string title) => Chart
        .Over(points.OrderBy(point => point.PeriodEnd), series.DateHeading(), point => point.PeriodEnd)
        .Band("90% range", point => new(point.Mean, Math.Max(0, point.Mean - (SdsIn90 * point.Sd)), point.Mean + (SdsIn90 * point.Sd)))
        .Line("Best fit", point => point.Mean, Palette.Main)
        .Data(series, point => point.PeriodEnd, point => point.Observed)
        .Titled(title, series);

    private sealed record Total<TKey>(TKey Key, double Observed, double Mean);
}
