using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The chances, the peak and the totals of one place, with the same periods of earlier years.</summary>
internal static class DecisionPage
{
    public const string Name = "Decisions";
    public const string Title = "The chances and totals that decisions rest on";

    public const string Note = "A chance is the share of simulated futures in which the event happens. A rise or a fall is from the latest "
        + "figure, and a threshold is passed by a figure above it.";

    private const int MinPastPeriods = 16;

    /// <summary>Thresholds and an earlier year may stretch the axis to at most this multiple of the data and the forecast.</summary>
    private const double MaxStretch = 1.6;

    private static readonly Style EarlierStyle = new("8A8F98", Dash.Dotted, Width: 1.5);

    private static readonly Style[] ThresholdStyles =
        [new("B35900", Dash.Dashed, Width: 1.2), new("A3132F", Dash.LongDash, Width: 1.2), new("5B2A86", Dash.DashDot, Width: 1.2)];

    public static IEnumerable<Page> Of(RunReport report)
    {
        var decisions = new DecisionReport(report);
        if (decisions.Forecast.Count > 0)
        {
            yield return new(Name, Title)
            {
                Notes = [.. DecisionAnswer.Of(decisions), Note],
                Charts = [Outlook(decisions)],
                Sections = [ByPeriod(decisions), EarlierYears(decisions)],
            };
        }
    }

    /// <summary>The latest data and the forecast, against the thresholds and the year before.</summary>
    public static Chart Outlook(DecisionReport decisions)
    {
        var series = decisions.Series;
        var chart = ForecastCharts.Brief(decisions.Report, series, Math.Max(MinPastPeriods, 2 * decisions.Forecast.Count), "Forecast");
        var limit = MaxStretch * chart.Titled("", "").Values.DefaultIfEmpty().Max();
        if (decisions.EarlierYears is [{ YearsBack: 1 } year, ..])
        {
            var days = decisions.Forecast[0].PeriodEnd.DayNumber - year.PeriodEnds[0].DayNumber;
            chart.Line("A year earlier", date => series.Final(RunReport.All, date.AddDays(-days)), EarlierStyle);
        }

        foreach (var (index, threshold) in decisions.Thresholds.Index().Where(threshold => threshold.Item.Level <= limit))
        {
            chart.Line(threshold.Name, _ => threshold.Level, ThresholdStyles[index % ThresholdStyles.Length]);
        }

        var place = decisions.Report.Place is { } named ? $" ({named.Name})" : "";
        var whole = chart.Titled($"{series.Heading()}{place}: latest data and forecast", series.Unit());
        return limit > 0 && whole.Values.Max() > limit ? whole with { ValueMax = limit } : whole;
    }

    public static Section ByPeriod(DecisionReport decisions)
    {
        var numbers = decisions.Numbers;
        var table = Table.Of(decisions.Forecast.Index())
            .With(decisions.Series.DateHeading(), row => row.Item.PeriodEnd)
            .WithInterval("", row => row.Item.Value.Central, decisions.Series.ValueFormat())
            .WithIf(numbers is not null, "Chance of a rise", row => numbers!.ChanceOfRise(row.Index), NumberFormats.Chance)
            .WithIf(numbers is not null, "Chance of a fall", row => numbers!.ChanceOfFall(row.Index), NumberFormats.Chance)
            .WithIf(numbers?.Periods > 1, "Chance of being the highest", row => numbers!.ChanceHighest(row.Index), NumberFormats.Chance);
        foreach (var threshold in numbers is null ? [] : decisions.Thresholds)
        {
            table = table.With($"Chance above {threshold.Name}", row => decisions.ChanceAbove(threshold, row.Index), NumberFormats.Chance);
        }

        return new($"By {decisions.Series.Period()}", table) { Sortable = false };
    }

    public static Section EarlierYears(DecisionReport decisions)
    {
        var series = decisions.Series;
        var table = Table.Of(decisions.EarlierYears.Count > 0 ? decisions.Forecast.Index() : [])
            .With(series.DateHeading(), row => row.Item.PeriodEnd)
            .With("Forecast median", row => row.Item.Value.Median, series.ValueFormat());
        foreach (var year in decisions.EarlierYears)
        {
            table = table.With($"{Words.Count(year.YearsBack, "year")} earlier", row => year.Values[row.Index], series.ValueFormat());
        }

        return new($"The same {series.Period()}s of earlier years", table) { Sortable = false };
    }
}
