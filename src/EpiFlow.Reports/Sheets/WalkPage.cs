using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The steps of the best variant's random walks, by date. They would outnumber the other parameters on any shared sheet.</summary>
internal static class WalkPage
{
    public static IEnumerable<Page> Of(RunReport report)
    {
        var steps = report.Best.Parameters.Where(parameter => parameter.Step is not null).ToList();
        if (steps.Count == 0)
        {
            yield break;
        }

        var walks = steps.GroupBy(step => step.Name.Split('[')[0]).Where(walk => walk.Count() > 1);
        yield return new("Random walks", "What the model lets drift over time")
        {
            Notes =
            [
                report.BestNote() + "A random walk follows changes that nothing else in the model explains. Each step is the change "
                    + "since the one before, as a multiple of the usual size: above 0 is a rise. A step whose interval fills the "
                    + "shading is one that the data say little about. The CSV files have the steps beside the other parameters.",
            ],
            Charts =
            [
                .. walks.Select(walk => Chart.Over(walk, "Step ending", step => step.Step!.End)
                    .Band("90% interval", step => step.Posterior)
                    .Points("Posterior median", step => step.Posterior.Median, Palette.Main)
                    .Titled(walk.First().Step!.Walk, "Step (standard deviations)")),
            ],
            Sections =
            [
                new Section("Every step, in standard deviations", Table.Of(steps)
                    .With("Walk", step => step.Step!.Walk)
                    .With("Step ending", step => step.Step!.End)
                    .With("Parameter", step => step.Name)
                    .With("Informed by the data", ParameterPages.Informed)
                    .WithInterval("Posterior", step => step.Posterior, NumberFormats.TwoDecimals)),
            ],
        };
    }
}
