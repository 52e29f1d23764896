using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The quantities that follow from the parameters and the state, such as R0 and the attack rate.</summary>
internal static class DerivedPage
{
    public static IEnumerable<Page> Of(RunReport report)
    {
        var latest = report.Best.Outlook.Derived.GroupBy(point => (point.Name, point.Cohort), (_, points) => points.Last()).ToList();
        if (latest.Count == 0)
        {
            yield break;
        }

        var table = Table.Of(latest)
            .With("Quantity", point => point.Name)
            .With("Meaning", point => point.Label)
            .WithIf(latest.Exists(point => point.Cohort != RunReport.All), "Cohort", point => point.Cohort)
            .WithIf(latest.Exists(point => point.Date is not null), "Date", point => point.Date)
            .WithDistribution(point => point.Value, NumberFormats.Significant);
        yield return new Page("Derived quantities", "What follows from the fitted model")
        {
            Notes =
            [
                report.BestNote() + "A quantity that changes with time is shown at the end of the fitted data. "
                    + "derived.csv has every variant and date.",
            ],
            Sections = [new Section("Estimates and intervals", table)],
        };
    }
}
