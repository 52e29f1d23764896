using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The best variant's random walks: their curves, and their steps, which would swamp any other sheet.</summary>
internal static class WalkPage
{
    private const int MaxCharts = 30;

    public static IEnumerable<Page> Of(RunReport report)
    {
        var steps = report.Best.Parameters.Where(parameter => parameter.Step is not null).ToList();
        if (steps.Count == 0)
        {
            yield break;
        }

        var walks = report.Best.Walks;
        var knots = walks.SelectMany(walk => walk.Knots, (walk, knot) => new { walk.Label, Knot = knot });
        yield return new("Random walks", "What the model lets drift over time")
        {
            Notes =
            [
                report.BestNote() + "A random walk follows changes that nothing else in the model explains. Each starts at 0, and is drawn "
                    + "in the units in which the model uses it: for a logarithm, 0.1 is a rise of about 10%. The steps are the parameters "
                    + "behind the curves. Each is the change since the knot before, as a multiple of the usual size.",
            ],
            Charts = [.. walks.Take(MaxCharts).Select(Curve)],
            Sections =
            [
                new Section("Every step, in standard deviations", Table.Of(steps)
                    .With("Walk", step => step.Step!.Walk)
                    .With("Step ending", step => step.Step!.End)
                    .With("Parameter", step => step.Name)
                    .With("Informed by the data", ParameterPages.Informed)
                    .WithInterval("Posterior", step => step.Posterior, NumberFormats.TwoDecimals)),
                new Section("Each curve at its knots", Table.Of(knots)
                    .With("Walk", row => row.Label)
                    .With("Date", row => row.Knot.Date)
                    .WithInterval("", row => row.Knot.Value.Central, NumberFormats.ThreeDecimals)),
            ],
        };
    }

    private static Chart Curve(WalkReport walk) => Chart.Over(walk.Knots, "Date", knot => knot.Date)
        .Fan(knot => knot.Value)
        .Line("Median", knot => knot.Value.Median, Palette.Main)
        .Line("No drift", _ => 0, Palette.Reference)
        .Titled(walk.Label, "Change since the start");
}
