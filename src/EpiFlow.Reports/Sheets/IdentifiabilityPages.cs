using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>What the data can and cannot tell apart, in the best variant.</summary>
internal static class IdentifiabilityPages
{
    private const int MaxBars = 14;
    private const int MaxScattered = 250;

    public static IEnumerable<Page> Of(RunReport report)
    {
        var best = report.Best;
        if (best.Fisher.Length == 0)
        {
            yield break;
        }

        yield return Sensitivities(report);
        if (best.Listed.Count < 2)
        {
            yield break;
        }

        yield return SoftModesPage.Of(report);
        var correlations = Matrix(best, best.Correlations, NumberFormats.TwoDecimals);
        yield return new("Correlations", "Which parameters trade off against each other")
        {
            Notes =
            [
                report.BestNote() + "Near 1 or -1, the data fix a combination of two parameters better than either. The charts show the "
                    + "closest pairs." + StepsNote(best),
            ],
            Charts = [.. ClosestPairs(best).Take(2).Select(pair => Scatter(best, pair))],
            Sections = [new Section("Posterior correlations", correlations) { Shaded = true, Sortable = false }],
        };
        yield return new("Fisher matrix", "The Fisher information at the most probable parameters")
        {
            Notes =
            [
                report.BestNote() + "It is the expected curvature of the log-likelihood, in the parameters' own units." + StepsNote(best),
            ],
            Sections = [new Section("Fisher information", Matrix(best, best.Fisher, _ => "0.00E+00")) { Sortable = false }],
        };
    }

    private static string StepsNote(VariantReport variant) =>
        variant.Listed.Count < variant.Parameters.Count ? " The steps of random walks are left to the CSV files." : "";

    private static Page Sensitivities(RunReport report)
    {
        var ranked = report.Best.Listed.Select(entry => entry.Item).OrderByDescending(parameter => parameter.Sensitivity).ToList();
        var sensitive = Chart.Over(ranked.Take(MaxBars), "Parameter", parameter => parameter.Name)
            .Bars("Sensitivity", parameter => parameter.Sensitivity, Palette.Main)
            .Titled("The parameters that the data are most sensitive to", "Sensitivity (at 100, a 1% change is noticed)");
        var narrowed = Chart.Over(ranked.OrderBy(parameter => parameter.SdRatio).Take(MaxBars), "Parameter", parameter => parameter.Name)
            .Bars("Narrowing", parameter => 1 - parameter.SdRatio, Palette.Main)
            .Titled("The parameters that the data narrowed most", "Fall in standard deviation from the prior's");
        return new("Sensitivity", "How much the data say about each parameter")
        {
            Notes =
            [
                report.BestNote() + "Sensitivity holds the other parameters still. A sensitive parameter can stay uncertain if others can "
                    + "make up for it, as the Soft modes sheet shows." + StepsNote(report.Best),
            ],
            Charts = [sensitive with { Horizontal = true, ValueFormat = "#,##0" }, narrowed with { Horizontal = true, ValueFormat = "0%" }],
            Sections =
            [
                new Section("Parameters by sensitivity", Table.Of(ranked)
                    .With("Parameter", parameter => parameter.Name)
                    .With("Meaning", parameter => parameter.Meaning)
                    .With("Sensitivity", parameter => parameter.Sensitivity)
                    .With("Shift from the prior, in prior standard deviations", parameter => parameter.Shift, NumberFormats.TwoDecimals)
                    .With("Posterior spread as a share of the prior's", parameter => parameter.SdRatio, NumberFormats.WholePercent)),
            ],
        };
    }

    private static IEnumerable<Pair> ClosestPairs(VariantReport variant) =>
        from up in variant.Listed
        from across in variant.Listed
        let correlation = variant.Correlations[up.Index][across.Index]
        where across.Index < up.Index && double.IsFinite(correlation)
        orderby Math.Abs(correlation) descending
        select new Pair(across.Index, up.Index, correlation);

    private static Chart Scatter(VariantReport variant, Pair pair)
    {
        var x = variant.DrawsOf(pair.Across);
        var y = variant.DrawsOf(pair.Up);
        var across = variant.Parameters[pair.Across].Name;
        var up = variant.Parameters[pair.Up].Name;
        var stride = 1 + (x.Length / MaxScattered);
        return Chart.Over(Enumerable.Range(0, x.Length).Where(draw => draw % stride == 0), across, draw => x[draw])
            .Points(up, draw => y[draw], Palette.Main)
            .Titled($"{up} against {across}: correlation {Words.Number(pair.Correlation, "0.00")}", up);
    }

    private static Table Matrix(VariantReport variant, double[][] matrix, NumberFormat format) => new(
    [
        new("Parameter", [.. variant.Listed.Select(row => row.Item.Name)]),
        .. variant.Listed.Select(
            column => new Column(column.Item.Name, [.. variant.Listed.Select(row => matrix[row.Index][column.Index])], format)),
    ]);

    private sealed record Pair(int Across, int Up, double Correlation);
}
