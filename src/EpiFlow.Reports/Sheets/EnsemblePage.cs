using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>Each member of the ensemble with its weight, and where the members disagree.</summary>
internal static class EnsemblePage
{
    public const string Name = "Ensemble";
    public const string Title = "The forecasts that the headline combines";

    public const string Note = "The headline forecast is an ensemble. The compartment model follows infection and immunity, and gives R. "
        + "The pooled regression learns from how the data have moved before. Members disagree where their 50% intervals do not overlap: "
        + "the outlook is then less certain than either of them says.";

    public static IEnumerable<Page> Of(RunReport report)
    {
        var periods = EnsemblePeriod.Of(report);
        if (periods.Count == 0)
        {
            yield break;
        }

        var series = report.Series[0];
        var rows = periods.SelectMany(period => period.Members, (period, member) => new { Period = period, Member = member });
        var medians = Table.Of(periods)
            .With(series.DateHeading(), period => period.PeriodEnd)
            .WithMembers(periods, series, period => period);
        var ranges = Table.Of(rows)
            .With(series.DateHeading(), row => row.Period.PeriodEnd)
            .With("Member", row => Words.Member(row.Member.Name))
            .With("Weight", row => row.Member.Weight, NumberFormats.WholePercent)
            .WithDistribution(row => row.Member.Value, series.ValueFormat());
        yield return new(Name, Title)
        {
            Notes = [Note, .. EnsembleWords.Of(report)],
            Charts = [Medians(report, periods), Furthest(series, periods[^1])],
            Sections = [new Section("Medians and weights", medians), new Section("Each member's forecast", ranges)],
        };
    }

    /// <summary>Adds the ensemble's median, whether its members disagree, and each one's median and weight.</summary>
    public static Table<T> WithMembers<T>(
        this Table<T> table, IEnumerable<EnsemblePeriod> all, SeriesReport series, Func<T, EnsemblePeriod> period)
    {
        table = table
            .With("Members disagree", row => period(row).Disagrees)
            .With("Ensemble median", row => period(row).Combined.Median, series.ValueFormat());
        foreach (var name in MemberNames(all))
        {
            table = table
                .With($"{Words.Member(name)} median", row => Find(period(row), name)?.Value.Median, series.ValueFormat())
                .With($"{Words.Member(name)} weight", row => Find(period(row), name)?.Weight, NumberFormats.WholePercent);
        }

        return table;
    }

    private static IEnumerable<string> MemberNames(IEnumerable<EnsemblePeriod> periods) =>
        periods.SelectMany(period => period.Members, (_, member) => member.Name).Distinct();

    private static MemberForecast? Find(EnsemblePeriod? period, string name) => period?.Members.FirstOrDefault(each => each.Name == name);

    private static Chart Medians(RunReport report, IReadOnlyList<EnsemblePeriod> periods)
    {
        var series = report.Series[0];
        var chart = ForecastCharts.Brief(report, series, pastPeriods: 2 * periods.Count, "Ensemble");
        foreach (var (index, name) in MemberNames(periods).Index())
        {
            var style = Palette.Category(index + 1) with { Width = 1.5 };
            chart.Line(Words.Member(name), date => Find(periods.FirstOrDefault(each => each.PeriodEnd == date), name)?.Value.Median, style);
        }

        return chart.Titled($"{series.Label}: each member's median", series);
    }

    private static Chart Furthest(SeriesReport series, EnsemblePeriod period) => Chart
        .Over(
            period.Members.Append(new MemberForecast(EnsembleReport.Name, 1, period.Combined)),
            "Forecaster",
            member => Words.Member(member.Name))
        .Forecasts(member => member.Value)
        .Titled($"{series.Label} {series.When(period.PeriodEnd)}", series);
}
