using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Sheets;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Pipelines.Studies.Windows;

/// <summary>How forecasts and parameters change as the window grows, after Li et al. (2021). Windows come shortest first.</summary>
internal sealed class WindowWorkbook(IReadOnlyList<WindowRun> windows)
{
    private const int MaxPanels = 30;

    private RunReport Longest => windows[^1].Report;

    private bool HasVariants => Longest.Variants.Count > 1;

    public static Document Of(IReadOnlyList<WindowRun> windows, DateTimeOffset created)
    {
        var book = new WindowWorkbook(windows);
        var report = windows[^1].Report;
        return new($"{report.Title}: windows", [book.Runs(), book.Forecasts(), book.Parameters(), book.ParameterCharts()])
        {
            Footer = $"{(report.Synthetic ? "SYNTHETIC DATA. " : "")}{report.Title}, windows",
            Created = created,
        };
    }

    private static string Name(WindowRun window) => window.Converged ? window.Length : $"{window.Length} (not converged)";

    private Page Runs()
    {
        var table = Table.Of(windows)
            .With("Window", window => window.Length)
            .With("Last day fitted", window => window.Report.WindowEnd)
            .With("Converged", window => window.Converged ? "Yes" : "No")
            .With("Warnings", window => window.Report.Warnings.Count, NumberFormats.Whole)
            .With("Run", window => window.Id);
        string?[] notes =
        [
            Longest.Synthetic ? "SYNTHETIC DATA: the numbers describe no real epidemic." : null,
            windows.All(window => window.Converged) ? null : "Do not rely on the numbers of a window that did not converge.",
            $"Each window starts on {Words.Date(Longest.WindowStart)}, and is a run with its own workbook in the folder 'runs'.",
            Longest.Dated ? null : "The data number their days, so the dates are only nominal.",
            "The windows hold different data, so their evidence cannot be compared, and they are neither ranked nor averaged.",
        ];
        return new("Windows", $"{Longest.Title}: what changes as more data are fitted")
        {
            Notes = [.. notes.OfType<string>()],
            Charts = [.. Longest.Series.Select(Medians)],
            Sections = [new("The windows", table)],
        };
    }

    private Chart Medians(SeriesReport series)
    {
        var paths = windows.Select(window =>
            (Name: Name(window), Points: window.Report.HeadlineOf(series).ToDictionary(point => point.PeriodEnd))).ToList();
        var dates = paths.SelectMany(path => path.Points.Keys).Union(series.FittedDates).Order();
        return Chart.Over(dates, series.DateHeading(), date => date)
            .Lines(paths, path => path.Name, (path, date) => path.Points.GetValueOrDefault(date)?.Value.Median)
            .Points("Observed", date => series.Observed(RunReport.All, date), Palette.Observed)
            .Titled($"{series.Label}: each window's median forecast", series.Unit());
    }

    private Page Forecasts()
    {
        var rows =
            from series in Longest.Series
            from window in windows
            from point in window.Report.HeadlineOf(series)
            select (series, window, point, Observed: series.Observed(RunReport.All, point.PeriodEnd));
        var table = Table.Of(rows)
            .WithIf(Longest.Series.Count > 1, "Series", row => row.series.Label)
            .With("Window", row => Name(row.window))
            .With(Longest.DateHeading(), row => row.point.PeriodEnd)
            .WithInterval("Forecast", row => row.point.Value.Central, NumberFormats.Count)
            .With("Observed", row => row.Observed, NumberFormats.Count)
            .With("Against the interval", row => SheetColumns.Position(row.Observed, row.point.Value.Central));
        var fans =
            from series in Longest.Series
            from window in windows
            select ForecastCharts.Fan(window.Report, window.Report.SeriesNamed(series.Name)) with
            {
                Title = $"{series.Label}: fitted to {Name(window)}",
            };
        return new("Forecasts", "Each window's forecast, against what was observed later")
        {
            Notes = [$"Totals, allowing for chance events.{(HasVariants ? " Each window weighs the variants anew." : "")}"],
            Charts = [.. fans.Take(MaxPanels)],
            Sections = [new("Forecasts by window", table)],
        };
    }

    private Page Parameters()
    {
        var rows =
            from variant in Longest.Variants
            from parameter in variant.Parameters
            from window in windows
            let found = Find(window, variant.Name, parameter.Name)
            where found is not null
            select (Variant: variant.Name, Window: window, Parameter: found);
        var table = Table.Of(rows)
            .WithIf(HasVariants, "Variant", row => row.Variant)
            .With("Parameter", row => row.Parameter.Name)
            .With("Meaning", row => row.Parameter.Label)
            .With("Unit", row => row.Parameter.Unit)
            .With("Window", row => Name(row.Window))
            .WithInterval("Posterior", row => row.Parameter.Posterior)
            .With("Prior median", row => row.Parameter.Prior.Interval.Median);
        return new("Parameters", "Each parameter in each window")
        {
            Notes = ["Intervals should narrow as data are added. One that leaves its earlier range hints at a fault in the model."],
            Sections = [new("Parameters by window", table)],
        };
    }

    private Page ParameterCharts()
    {
        var variant = Longest.Best.Name;
        var families = Longest.Best.Parameters.GroupBy(parameter => parameter.Family).ToLookup(family => family.Count() > 1);
        return new("Parameter charts", "How the parameters move as the window grows")
        {
            Notes = HasVariants ? [$"These are of the variant {variant}, which the longest window supports best."] : [],
            Charts = [.. families[true].Select(family => ByCohort([.. family]))],
            Panels = [.. families[false].Take(MaxPanels).Select(family => ByWindow(family.Single()))],
        };

        Chart ByCohort(List<ParameterReport> family) => Chart
            .Over(family, Words.Capital(Words.CohortNoun(family.Select(each => each.Cohort!))), parameter => parameter.Cohort!)
            .Lines(windows, Name, (window, parameter) => Find(window, variant, parameter.Name)?.Posterior.Median)
            .Titled($"{family[0].Label ?? family[0].Family}: median by window", family[0].Unit ?? family[0].Family);

        Chart ByWindow(ParameterReport parameter) => Chart
            .Over(windows, "Window", Name)
            .Band("90% interval", window => Find(window, variant, parameter.Name)?.Posterior)
            .Line("Median", window => Find(window, variant, parameter.Name)?.Posterior.Median, Palette.Main)
            .Line("Prior median", _ => parameter.Prior.Interval.Median, Palette.Contrast)
            .Titled(parameter.Label ?? parameter.Name, parameter.Unit ?? parameter.Name);
    }

    /// <summary>Null for a step of a random walk that comes after the window.</summary>
    private static ParameterReport? Find(WindowRun window, string variant, string name) =>
        window.Report.Variants.First(each => each.Name == variant).Parameters.FirstOrDefault(parameter => parameter.Name == name);
}
