using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Fitting;
using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>Picks out the warnings that cannot affect a run's forecast, so that the verdict is not worn out by them.</summary>
internal static class HarmlessWarnings
{
    /// <summary>A variant with less weight than this hardly moves the average's 90% interval.</summary>
    private const double MinWeight = 0.01;

    public static IReadOnlyList<string> Of(RunResult run, IReadOnlyList<VariantReport> variants)
    {
        var unused = run.Ingested.Sources.Where(source => run.UnusedSources.Contains(source.Name));
        var used = run.Ingested.Sources.Except(unused).SelectMany(source => source.Table.Warnings);
        var ofUnusedSources = unused.SelectMany(source => source.Table.Warnings).Except(used);
        var ofVariants = run.Warnings.Where(warning => variants.Any(variant => IsHarmless(warning, variant, variants.Count)));
        return [.. ofUnusedSources, .. ofVariants];
    }

    /// <summary>
    /// The evidence decides the weights, so a doubt about it matters however little weight it leaves, but not for one variant.
    /// </summary>
    private static bool IsHarmless(string warning, VariantReport variant, int variants)
    {
        var prefix = $"{variant.Name}: ";
        if (!warning.StartsWith(prefix, StringComparison.Ordinal))
        {
            return false;
        }

        var text = warning[prefix.Length..];
        return variant.Evidence.Warnings.Contains(text) ? variants == 1
            : text == Fitter.RoughModeWarning ? variants == 1 || variant.Evidence.Method != EvidenceMethod.Laplace
            : variant.Weight < MinWeight;
    }
}
