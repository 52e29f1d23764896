using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The variants ranked by evidence.</summary>
internal static class ComparisonPage
{
    public static Page Of(RunReport report)
    {
        var ranked = report.Variants.OrderByDescending(variant => variant.Evidence.LogEvidence).ToList();
        var best = ranked[0].Evidence;
        var table = Table.Of(ranked)
            .With("Variant", variant => variant.Name)
            .WithIf(ranked.Exists(variant => variant.Description.Length > 0), "Description", variant => variant.Description)
            .With("Weight", variant => variant.Weight, NumberFormats.Percent)
            .With("Support", variant => Support(ranked.Count == 1 ? 0 : best.LogEvidence - variant.Evidence.LogEvidence))
            .With("Log evidence", variant => variant.Evidence.LogEvidence, NumberFormats.TwoDecimals)
            .With("Standard error", variant => variant.Evidence.StdError, NumberFormats.TwoDecimals)
            .With("Mean log-likelihood", variant => variant.Evidence.MeanLogLikelihood, NumberFormats.TwoDecimals)
            .With("KL divergence", variant => variant.Evidence.KlDivergence, NumberFormats.TwoDecimals);
        var closest = ranked.Max(variant => variant.Evidence.MeanLogLikelihood);
        var weights = Bars().Bars("Weight", variant => variant.Weight, Palette.Main)
            .Titled("Weight in the model average", "Weight");
        var shortfalls = Bars()
            .Bars("Log evidence", variant => best.LogEvidence - variant.Evidence.LogEvidence, Palette.Main)
            .Bars("Mean log-likelihood", variant => closest - variant.Evidence.MeanLogLikelihood, Palette.InnerBand)
            .Titled("How far each variant falls short of the best", "Shortfall (shorter is better)");
        return new("Model comparison", "Which variant of the model the data support")
        {
            Notes =
            [
                ranked.Count == 1
                    ? "This run has one variant, so there is nothing to compare. Its evidence can be set against another model's on the "
                        + "same data."
                    : $"The data give most support to {ranked[0].Name}, which has {Words.Chance(ranked[0].Weight)} of the weight in the "
                        + "forecast. Weights compare these variants with each other: the best of them may still be a poor model.",
                "Evidence rewards a close fit (mean log-likelihood) and charges for the tuning that it took (KL divergence). Method: "
                    + $"{ranked[0].EvidenceMethod}.",
            ],
            Charts = ranked.Count == 1
                ? []
                : [weights with { Horizontal = true, ValueFormat = "0%" }, shortfalls with { Horizontal = true, ValueFormat = "0.0" }],
            Sections = [new Section("Evidence for each variant", table)],
        };

        ChartBuilder<VariantReport> Bars() => Chart.Over(ranked, "Variant", variant => variant.Name);
    }

    // The steps are those of Kass and Raftery (1995): Bayes factors of about 3, 20 and 150.
    private static string Support(double shortfall) => shortfall switch
    {
        0 => "Best",
        < 1 => "About as good",
        < 3 => "Weaker",
        < 5 => "Much weaker",
        _ => "Almost none",
    };
}
