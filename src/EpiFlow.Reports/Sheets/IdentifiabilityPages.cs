using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;
using EpiFlow.Reports.Workbooks;

namespace EpiFlow.Reports.Sheets;

/// <summary>What the data can and cannot tell apart, in the best variant.</summary>
internal static class IdentifiabilityPages
{
    private const int MostBars = 14;
    private const int MostScattered = 250;

    /// <summary>The least share of a mode's unit length that makes a parameter worth naming.</summary>
    private const double Notable = 0.2;

    public static IEnumerable<Page> Of(RunReport report)
    {
        var best = report.Best;
        yield return Sensitivities(report);
        if (best.Listed.Count < 2)
        {
            yield break;
        }

        yield return SoftModes(report);
        var pairs = best.Listed
            .SelectMany(_ => best.Listed, (a, b) => (X: b.Index, Y: a.Index, Correlation: best.Correlations[a.Index][b.Index]))
            .Where(pair => pair.X < pair.Y && double.IsFinite(pair.Correlation))
            .OrderByDescending(pair => Math.Abs(pair.Correlation));
        var correlations = Matrix(best, best.Correlations, NumberFormats.TwoDecimals);
        yield return new("Correlations", "Which parameters trade off against each other")
        {
            Notes =
            [
                report.BestNote() + "Near 1 or -1, the data fix a combination of two parameters better than either. The charts show the "
                    + "closest pairs." + StepsNote(best),
            ],
            Charts = [.. pairs.Take(2).Select(pair => Scatter(best, pair.X, pair.Y, pair.Correlation))],
            Sections = [new("Posterior correlations", correlations) { Shaded = true, Filtered = false }],
        };
        yield return new("Fisher matrix", "The Fisher information at the most probable parameters")
        {
            Notes =
            [
                report.BestNote() + "It is the expected curvature of the log-likelihood, in the parameters' own units." + StepsNote(best),
            ],
            Sections = [new("Fisher information", Matrix(best, best.Fisher, _ => "0.00E+00")) { Filtered = false }],
        };
    }

    private static string StepsNote(VariantReport variant) =>
        variant.Listed.Count < variant.Parameters.Count ? " The steps of random walks are left to the CSV files." : "";

    private static Page Sensitivities(RunReport report)
    {
        var ranked = report.Best.Listed.Select(entry => entry.Item).OrderByDescending(parameter => parameter.Sensitivity).ToList();
        var sensitive = Chart.Over(ranked.Take(MostBars), "Parameter", parameter => parameter.Name)
            .Bars("Sensitivity", parameter => parameter.Sensitivity, Palette.Main)
            .Titled("The parameters that the data are most sensitive to", "Sensitivity (at 100, a 1% change is noticed)");
        var narrowed = Chart.Over(ranked.OrderBy(parameter => parameter.SdRatio).Take(MostBars), "Parameter", parameter => parameter.Name)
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
                new("Parameters by sensitivity", Table.Of(ranked)
                    .With("Parameter", parameter => parameter.Name)
                    .With("Meaning", parameter => parameter.Meaning)
                    .With("Sensitivity", parameter => parameter.Sensitivity)
                    .With("Shift from the prior, in prior standard deviations", parameter => parameter.Shift, NumberFormats.TwoDecimals)
                    .With("Posterior spread as a share of the prior's", parameter => parameter.SdRatio, NumberFormats.WholePercent)),
            ],
        };
    }

    private static Page SoftModes(RunReport report)
    {
        var best = report.Best;
        var listed = best.Listed.Select(entry => entry.Item.Name).ToHashSet();
        var modes = best.Modes.Select((mode, index) => (
            Number: index + 1,
            mode.Eigenvalue,
            Soft: mode.Eigenvalue * 0.5 * 0.5 < 1,
            Parts: best.Parameters.Zip(mode.Changes, (parameter, change) => (parameter.Name, Change: change))
                .OrderByDescending(part => Math.Abs(part.Change)).ToList()))
            .Where(mode => listed.Contains(mode.Parts[0].Name))
            .ToList();

        // A mode that is nearly one parameter only repeats that parameter's low sensitivity, so the charts are of trade-offs.
        var charts = modes.Where(mode => mode.Soft && Math.Abs(mode.Parts[1].Change) >= Notable).Take(4).Select(mode => Chart
            .Over(mode.Parts.Take(6), "Parameter", part => part.Name)
            .Bars("Fractional change", part => part.Change, Palette.Main)
            .Titled($"Mode {Words.Number(mode.Number)}: its largest parts", "Fractional change, for a step of length 1"));
        return new("Soft modes", "Changes to the parameters that the data would hardly notice")
        {
            Notes =
            [
                report.BestNote() + "A mode is a way of changing several parameters together: an eigenvector of the Fisher matrix, in "
                    + "fractional changes. Along a soft mode the data would not notice a step of 50%, so the priors decide. "
                    + (modes.Exists(mode => mode.Soft) ? "Only soft modes that mix parameters are charted." : "None below is soft.")
                    + (listed.Count < best.Parameters.Count ? " Modes led by a step of a random walk are left to soft-modes.csv." : ""),
            ],
            Charts = [.. charts.Select(chart => chart with { Horizontal = true, ValueFormat = "0.00" })],
            Sections =
            [
                new("Modes, softest first", Table.Of(modes)
                    .With("Mode", mode => mode.Number, NumberFormats.Whole)
                    .With("Eigenvalue", mode => mode.Eigenvalue)
                    .With("Soft", mode => mode.Soft)
                    .With("These rise", mode => Named(mode.Parts.Where((part, rank) => rank == 0 || part.Change >= Notable)))
                    .With("As these fall", mode => Named(mode.Parts.Where(part => part.Change <= -Notable)))),
            ],
        };

        static string Named(IEnumerable<(string Name, double Change)> parts) =>
            string.Join(", ", parts.Select(part => $"{part.Name} ({Words.Number(Math.Abs(part.Change), "0.00")})"));
    }

    private static Chart Scatter(VariantReport variant, int x, int y, double correlation)
    {
        var draws = variant.DrawsOf(x).Zip(variant.DrawsOf(y)).ToList();
        var (across, up) = (variant.Parameters[x].Name, variant.Parameters[y].Name);
        return Chart.Over(draws.Where((_, index) => index % (1 + (draws.Count / MostScattered)) == 0), across, draw => draw.First)
            .Points(up, draw => draw.Second, Palette.Main)
            .Titled($"{up} against {across}: correlation {Words.Number(correlation, "0.00")}", up);
    }

    private static Table Matrix(VariantReport variant, double[][] matrix, NumberFormat format) => new(
    [
        new("Parameter", [.. variant.Listed.Select(row => row.Item.Name)]),
        .. variant.Listed.Select(
            column => new Column(column.Item.Name, [.. variant.Listed.Select(row => matrix[row.Index][column.Index])], format)),
    ]);
}
