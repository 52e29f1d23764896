using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>Each parameter before and after the data, as a table and as charts.</summary>
internal static class ParameterPages
{
    private const int MaxPanels = 30;

    public static IEnumerable<Page> Of(RunReport report)
    {
        var rows = report.Variants.OrderByDescending(variant => variant.Weight)
            .SelectMany(variant => variant.Listed, (variant, parameter) => new { Variant = variant.Name, Parameter = parameter.Item });
        var table = Table.Of(rows)
            .WithIf(report.Variants.Count > 1, "Variant", row => row.Variant)
            .With("Parameter", row => row.Parameter.Name)
            .With("Meaning", row => row.Parameter.Meaning)
            .With("Unit", row => row.Parameter.Unit)
            .With("Informed by the data", row => Informed(row.Parameter))
            .WithInterval("Posterior", row => row.Parameter.Posterior)
            .WithIf(rows.Any(row => row.Parameter.Map is not null), "Most probable (MAP)", row => row.Parameter.Map)
            .With("Prior", row => row.Parameter.Prior.Family)
            .WithInterval("Prior", row => row.Parameter.Prior.Interval);
        yield return new("Parameters", "The model's parameters, before and after the data")
        {
            Notes =
            [
                "The prior is what was assumed before the data; the posterior is what is believed after them. The data inform a parameter "
                    + "strongly if they at least halve its spread, and partly if they narrow it by a fifth or move it by half the prior's "
                    + "spread. Otherwise its posterior is little more than the assumption.",
            ],
            Sections = [new Section(report.Variants.Count > 1 ? "Parameters, with the best-supported variant first" : "Parameters", table)],
        };

        var best = report.Best;
        if (best.Sampling is null)
        {
            yield break;
        }

        var families = best.Listed.Select(entry => entry.Item).GroupBy(parameter => parameter.Family).ToList();
        var lone = families.Where(family => family.Count() == 1).Select(family => family.Single()).ToHashSet();
        yield return new("Parameter charts", "Each parameter against its prior")
        {
            Notes = [report.BestNote() + "Where the posterior looks like the prior, the data say little about that parameter."],
            Charts = [.. families.Where(family => family.Count() > 1).SelectMany(family => ByCohort(report, [.. family]))],
            Panels =
            [
                .. best.Listed.Where(entry => lone.Contains(entry.Item)).Take(MaxPanels)
                    .Select(entry => Densities(entry.Item, best.DrawsOf(entry.Index))),
            ],
        };
    }

    public static string Informed(ParameterReport parameter) =>
        parameter.SdRatio <= 0.5 ? "Strongly" : parameter.SdRatio <= 0.8 || Math.Abs(parameter.Shift) >= 0.5 ? "Partly" : "Hardly";

    private static IEnumerable<Chart> ByCohort(RunReport report, List<ParameterReport> family)
    {
        var title = family[0].Label ?? family[0].Family;
        var unit = Axis(family[0].Family, family[0].Unit);
        var noun = Words.CohortNoun(family.Select(parameter => parameter.Cohort!));
        yield return Cohorts()
            .Band("Posterior 90% interval", parameter => parameter.Posterior)
            .Line("Posterior median", parameter => parameter.Posterior.Median, Palette.Main)
            .Line("Prior median", parameter => parameter.Prior.Interval.Median, Palette.Contrast)
            .Points("Most probable", parameter => parameter.Map, Palette.Observed)
            .Titled($"{title}, by {noun}", unit);
        if (report.Variants.Count > 1)
        {
            yield return Cohorts()
                .Lines(
                    report.Variants,
                    variant => variant.Name,
                    (variant, wanted) => variant.Parameters.FirstOrDefault(own => own.Name == wanted.Name)?.Map)
                .Titled($"{title}: most probable in each variant", unit);
        }

        ChartBuilder<ParameterReport> Cohorts() => Chart.Over(family, Words.Capital(noun), parameter => parameter.Cohort!);
    }

    private static Chart Densities(ParameterReport parameter, double[] draws)
    {
        var curve = KernelDensity.Of(draws, supported: value => parameter.Prior.Density(value) > 0);
        var chart = Chart.Over(curve, Axis(parameter.Name, parameter.Unit), point => point.Value)
            .Line("Posterior", point => point.Density, Palette.Main)
            .Line("Prior", point => parameter.Prior.Density(point.Value), Palette.Contrast)
            .Titled(parameter.Label ?? parameter.Name, "Density");
        return chart with { ValueFormat = curve.Any(point => point.Density > 0.001) ? null : "0.0E+00" };
    }

    private static string Axis(string name, string? unit) => unit is null ? name : $"{name} ({unit})";
}
