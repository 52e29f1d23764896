using System.Globalization;
using EpiFlow.Reports.Elements;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Svg;

namespace EpiFlow.Reports.Html;

/// <summary>The table of regions. The script adds its search box and sorts it, by the exact values that its cells carry.</summary>
internal static class RegionTable
{
    public const string Name = "Regions";

    /// <summary>More would crowd the table. Each region's view has them all.</summary>
    private const int MaxThresholds = 2;

    public static Element Of(IReadOnlyList<RegionRow> rows)
    {
        var columns = Columns(rows).ToList();
        var headings = columns.Select(column => new Element($"th.{column.Classes}", column.Heading).With("scope", "col"));
        var table = new Element(
            "table.regions",
            new Element("thead", new Element("tr", new Element("th.text", "Region").With("scope", "col"), headings)),
            rows.Where(row => row.IsTotal).Select(total => new Element("tbody.total", Row(total, columns))),
            new Element("tbody.places", rows.Where(row => !row.IsTotal).Select(row => Row(row, columns))));
        var order = rows.Any(row => row.Figures.LatestRate is not null) ? "rate" : "figure";
        var note = $"Highest latest {order} first. Choose a region for its own forecast. "
            + "Each small chart has its own scale and shows the 50% interval.";
        return new Element("section.page", new Element("h2", "Every region"), new Element("p.note", note), table)
            .With("id", PageMarkup.IdOf(Name));
    }

    private static Element Row(RegionRow row, List<RegionColumn> columns)
    {
        var doubt = row.Result >= CheckResult.Caution ? row.Badge : null;
        var cells = columns.Select(column =>
        {
            var value = column.Value(row);
            return new Element($"td.{column.Classes}", value is { } known ? column.Shown(row, known) : null)
                .With("data-value", value?.ToString("R", CultureInfo.InvariantCulture));
        });
        var name = new Element("th", row.Link, " ", doubt).With("scope", "row");
        return new Element(row.Result == CheckResult.Failed ? "tr.unusable" : "tr", name, cells).With("data-code", row.Region.Place.Code);
    }

    /// <summary>Those that are marked <c>wide</c> are hidden on a phone.</summary>
    private static IEnumerable<RegionColumn> Columns(IReadOnlyList<RegionRow> rows)
    {
        if (rows.Select(row => row.Decisions).FirstOrDefault(decisions => decisions?.Forecast.Count > 0) is not { } first)
        {
            yield break;
        }

        var series = first.Series;
        var end = first.Forecast[^1].PeriodEnd;
        var when = rows.All(row => (row.Figures.Last?.PeriodEnd ?? end) == end) ? $"for {Words.ShortDay(end)}" : "at its furthest";
        var midway = rows.Max(row => row.Figures.Midway?.PeriodEnd) ?? end;
        yield return new($"Course to {Words.ShortDay(midway)}", "text", row => row.Change, (row, _) =>
            new object?[] { Sparkline.Of(row.Chart!), Cards.Course(row.Figures.Course()) });
        yield return new("Latest", "", row => row.Figures.Latest, (row, _) => row.Latest);
        if (series.RatePer is null && rows.Any(row => row.Figures.LatestRate is not null))
        {
            yield return new("Latest per 100,000", "wide", row => row.Figures.LatestRate, (_, rate) => Amounts.Rate(rate));
        }

        yield return new($"Forecast {when}", "", row => row.Figures.Last?.Value.Median, (row, median) =>
            new object[] { series.About(median), " ", new Element("small", series.Range(row.Figures.Last!.Value.Central)) });
        yield return new("Chance of a rise", "wide", row => row.Decisions?.ChanceOfRise, (_, chance) => Words.Chance(chance));
        foreach (var threshold in first.Report.Thresholds.Take(MaxThresholds))
        {
            yield return new(
                $"Chance above {threshold.Name}", "wide", row => row.Decisions?.ChanceEverAbove(threshold),
                (_, chance) => Words.Chance(chance));
        }

        if (rows.Any(row => row.Figures.Reproduction is not null))
        {
            yield return new("R", "wide", row => row.Figures.Reproduction?.Median, (_, median) => Words.Number(median, "0.00"));
        }
    }

    /// <param name="Value">What it is sorted by. A cell without one is empty.</param>
    private sealed record RegionColumn(
        string Heading, string Classes, Func<RegionRow, double?> Value, Func<RegionRow, double, object> Shown);
}
