using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The ways of changing several of the best variant's parameters together that the data would hardly notice.</summary>
internal static class SoftModesPage
{
    private const int MaxCharts = 4;
    private const int MaxParts = 6;

    /// <summary>The least share of a mode's unit length that makes a parameter worth naming.</summary>
    private const double Notable = 0.2;

    /// <summary>A mode is soft if a fractional step this long costs under half a unit of log-likelihood.</summary>
    private const double Step = 0.5;

    public static Page Of(RunReport report)
    {
        var best = report.Best;
        var listed = best.Listed.Select(entry => entry.Item.Name).ToHashSet();
        var modes = best.Modes.Select((mode, index) => new Mode(index + 1, mode.Eigenvalue, Parts(best, mode.Changes)))
            .Where(mode => listed.Contains(mode.Parts[0].Name))
            .ToList();

        // A mode that is nearly one parameter only repeats that parameter's low sensitivity, so the charts are of trade-offs.
        var tradeOffs = modes.Where(mode => mode.IsSoft && Math.Abs(mode.Parts[1].Change) >= Notable);
        var table = Table.Of(modes)
            .With("Mode", mode => mode.Number, NumberFormats.Whole)
            .With("Eigenvalue", mode => mode.Eigenvalue)
            .With("Soft", mode => mode.IsSoft)
            .With("These rise", mode => Named(mode.Parts.Where((part, rank) => rank == 0 || part.Change >= Notable)))
            .With("As these fall", mode => Named(mode.Parts.Where(part => part.Change <= -Notable)));
        return new("Soft modes", "Changes to the parameters that the data would hardly notice")
        {
            Notes =
            [
                report.BestNote() + "A mode is a way of changing several parameters together: an eigenvector of the Fisher matrix, in "
                    + "fractional changes. Along a soft mode the data would not notice a step of 50%, so the priors decide. "
                    + (modes.Exists(mode => mode.IsSoft) ? "Only soft modes that mix parameters are charted." : "None below is soft.")
                    + (listed.Count < best.Parameters.Count ? " Modes led by a step of a random walk are left to soft-modes.csv." : ""),
            ],
            Charts = [.. tradeOffs.Take(MaxCharts).Select(LargestParts)],
            Sections = [new Section("Modes, softest first", table)],
        };
    }

    private static List<Part> Parts(VariantReport variant, double[] changes) =>
    [
        .. variant.Parameters.Select((parameter, index) => new Part(parameter.Name, changes[index]))
            .OrderByDescending(part => Math.Abs(part.Change)),
    ];

    private static Chart LargestParts(Mode mode)
    {
        var chart = Chart.Over(mode.Parts.Take(MaxParts), "Parameter", part => part.Name)
            .Bars("Fractional change", part => part.Change, Palette.Main)
            .Titled($"Mode {Words.Number(mode.Number)}: its largest parts", "Fractional change, for a step of length 1");
        return chart with { Horizontal = true, ValueFormat = "0.00" };
    }

    private static string Named(IEnumerable<Part> parts) =>
        string.Join(", ", parts.Select(part => $"{part.Name} ({Words.Number(Math.Abs(part.Change), "0.00")})"));

    /// <param name="Parts">Largest first.</param>
    private sealed record Mode(int Number, double Eigenvalue, List<Part> Parts)
    {
        public bool IsSoft => Eigenvalue * Step * Step < 1;
    }

    private sealed record Part(string Name, double Change);
}
