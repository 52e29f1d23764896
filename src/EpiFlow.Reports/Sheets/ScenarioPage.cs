using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The headline forecast under each scenario, beside the unchanged one.</summary>
internal static class ScenarioPage
{
    /// <summary>Only the last periods of data are drawn, so that an earlier peak does not flatten the differences.</summary>
    private const int RecentPeriods = 4;

    public static IEnumerable<Page> Of(RunReport report)
    {
        var courses = (
            from series in report.Series
            from scenario in report.Average.SideBySide()
            let points = scenario.Outlook.Headline(series)
            where points.Count > 0
            select new Course(series, scenario.Name, points)).ToList();
        if (courses.Count == 0)
        {
            yield break;
        }

        var rows = courses.SelectMany(course => course.Points, (course, point) => new { Course = course, Point = point });
        yield return new("Scenarios", "The forecast under stated changes in activity")
        {
            Notes =
            [
                "A scenario asks what would follow from a change. It does not say how likely that change is. Each allows for chance "
                    + "events and for doubt about the parameters" + (report.Variants.Count > 1 ? ", and averages the variants." : "."),
                "A contact takes two people, so activity of 0.8 leaves 64% of contacts. A change takes time to reach the counts, so a "
                    + "short forecast shows only the start of its effect."
                    + (report.Ensemble is null ? "" : " Scenarios come from the compartment model, so Unchanged is not the headline."),
            ],
            Charts = [.. courses.GroupBy(course => course.Series).SelectMany(each => new[] { Medians(each.Key, each), Ends([.. each]) })],
            Sections =
            [
                new Section("What each scenario leads to", Outcomes(courses)),
                new Section("What each scenario assumes", Table.Of(report.Scenarios)
                    .With("Scenario", scenario => scenario.Name)
                    .With("Contact setting", scenario => scenario.Setting ?? "All")
                    .With("First day", scenario => scenario.From)
                    .With("Factor on activity", scenario => scenario.Activity)
                    .WithIf(report.Scenarios.Any(each => each.Description.Length > 0), "Description", scenario => scenario.Description)),
                new Section("Forecast under each scenario", Table.Of(rows)
                    .With("Scenario", row => row.Course.Label)
                    .With("Series", row => row.Course.Series.Label)
                    .With(report.DateHeading(), row => row.Point.PeriodEnd)
                    .WithDistribution(row => row.Point.Value, report.ValueFormat())),
            ],
        };
    }

    private static Table<Course> Outcomes(List<Course> courses)
    {
        return Table.Of(courses)
            .With("Scenario", course => course.Label)
            .With("Series", course => course.Series.Label + (course.Series.IsLevel ? ", at the end" : ", in all"))
            .With("Up to", course => course.Points[^1].PeriodEnd)
            .With("Expected", course => course.Expected, NumberFormats.Count)
            .With("Difference from unchanged", course => course.Expected - Unchanged(course), NumberFormats.Count)
            .With("Relative difference", course => (course.Expected / Unchanged(course)) - 1, NumberFormats.Percent);

        double Unchanged(Course course) => courses.First(each => each.Series == course.Series).Expected;
    }

    private static Chart Medians(SeriesReport series, IEnumerable<Course> courses)
    {
        var recent = series.FittedDates.TakeLast(RecentPeriods).ToList();
        return Chart.Over(recent.Union(courses.First().Points.Select(point => point.PeriodEnd)), series.DateHeading(), date => date)
            .Lines(courses, course => course.Label, (course, date) =>
                course.Points.FirstOrDefault(point => point.PeriodEnd == date)?.Value.Median)
            .Data(series, date => date, date => recent.Contains(date) ? series.Observed(RunReport.All, date) : null)
            .Rule(ForecastCharts.WindowEndName, date => date == recent.LastOrDefault())
            .Titled($"{series.Label}: each scenario's median", series);
    }

    private static Chart Ends(List<Course> courses) => Chart.Over(courses, "Scenario", course => course.Label)
        .Forecasts(course => course.Points[^1].Value)
        .Titled($"{courses[0].Series.Label} {courses[0].Series.When(courses[0].Points[^1].PeriodEnd)}", courses[0].Series);

    private sealed record Course(SeriesReport Series, string Scenario, IReadOnlyList<SeriesEstimate> Points)
    {
        public string Label => Scenario == ScenarioReport.Unchanged ? Words.Capital(Scenario) : Scenario;

        /// <summary>Means add up over periods, which medians do not. A level is taken at the end.</summary>
        public double Expected => Series.IsLevel ? Points[^1].Value.Mean : Points.Sum(point => point.Value.Mean);
    }
}
