using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>How many people were in each class, including those that nobody observes.</summary>
internal static class NowcastPage
{
    public static Page Of(RunReport report)
    {
        var variant = report.Best;
        var totals = variant.Outlook.Nowcast.Where(point => point.Cohort == RunReport.All).ToList();
        var deterministic = totals.Where(point => !point.IsConditional())
            .ToLookup(point => (point.Class, point.Date), point => point.People.Central);
        var conditional = totals.Where(point => point.IsConditional()).OrderBy(point => point.Date).GroupBy(point => point.Class).ToList();
        var last = variant.Outlook.Nowcast.Select(point => point.Date).DefaultIfEmpty(report.WindowEnd).Max();
        var byCohort = variant.Outlook.Nowcast
            .Where(point => point.IsConditional() && point.Date == last && point.Cohort != RunReport.All)
            .ToList();
        var noun = Words.CohortNoun(byCohort.Select(point => point.Cohort));
        return new("Nowcast", "How many people were in each class of the model")
        {
            Notes =
            [
                report.BestNote() + "Most classes are never observed, so these are the model's estimates. They allow for chance events, "
                    + $"given the data{(deterministic.Count > 0 ? "; the deterministic ones leave chance out" : "")}. "
                    + "nowcast.csv has every variant, cohort and date.",
            ],
            Panels =
            [
                .. conditional.Select(path => Chart.Over(path, "Date", point => point.Date)
                    .Band("90% interval", point => point.People.Central)
                    .Line("Median", point => point.People.Median, Palette.Main)
                    .Line("Deterministic", point => Deterministic(point)?.Median, Palette.Contrast with { Width = 1.25 })
                    .Titled(Named(path.Key), "People")),
            ],
            Sections =
            [
                new("People in each class", Start(conditional.SelectMany(path => path))
                    .With("Date", point => point.Date)
                    .WithDistribution(point => point.People, NumberFormats.Count)
                    .WithIntervalIf(deterministic.Count > 0, "Deterministic", Deterministic, NumberFormats.Count)),
                new($"By {noun} on {Words.Date(last)}", Start(byCohort.DistinctBy(point => point.Cohort).Count() > 1 ? byCohort : [])
                    .With(Words.Capital(noun), point => point.Cohort)
                    .WithDistribution(point => point.People, NumberFormats.Count)),
            ],
        };

        Interval? Deterministic(ClassEstimate point) => deterministic[(point.Class, point.Date)].FirstOrDefault();

        string Named(string name) => variant.ClassLabels.TryGetValue(name, out var label) ? $"{label} ({name})" : $"Class {name}";

        Table<ClassEstimate> Start(IEnumerable<ClassEstimate> points) => Table.Of(points).With("Class", point => Named(point.Class));
    }
}
