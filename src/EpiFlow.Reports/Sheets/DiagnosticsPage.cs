using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The checks behind the first sheet's verdict, and the numbers behind those.</summary>
internal static class DiagnosticsPage
{
    public static Page Of(RunReport report) => new("Diagnostics", "The checks on this run")
    {
        Notes =
        [
            "The checks are for everyone, and the rest is for the modeller. R-hat near 1 means that independent chains of draws agree. "
                + "Effective draws are how many independent ones the sample is worth. parameters.csv has both for every parameter.",
        ],
        Sections =
        [
            new Section("Checks", Table.Of(Checks.Of(report))
                .With("Check", check => check.Question)
                .With("Result", check => check.Result.ToString())
                .With("Finding", check => check.Finding)),
            new Section("Warnings", Table.Of(report.Warnings.Index())
                .With("Warning", warning => $"Warning {Words.Number(warning.Index + 1)}")
                .With("Result", _ => nameof(CheckResult.Caution))
                .With("Message", warning => warning.Item)),
            new Section("Fitting and sampling", Table.Of(report.Variants.SelectMany(Measures).Where(measure => measure.IsKnown))
                .With("Measure", measure => measure.Name)
                .With("Value", measure => measure.Value, value => value == Math.Round(value) ? "#,##0" : "#,##0.000")
                .With("Variant", measure => measure.Variant.Name)),
        ],
    };

    private static Measure[] Measures(VariantReport variant) =>
    [
        new(variant, "Log-likelihood at the mode", variant.Fit.LogLikelihood),
        new(variant, "Log posterior at the mode", variant.Fit.LogLikelihood + variant.Fit.LogPrior),
        new(variant, "Integration error in the log-likelihood", variant.Fit.IntegrationError),
        new(variant, "Chains", variant.Sampling?.Draws.Length),
        new(variant, "Draws in all", variant.Sampling?.Draws.Sum(chain => chain.Length)),
        new(variant, "Acceptance rate", variant.Sampling?.AcceptanceRate),
        new(variant, "Divergent trajectories", variant.Sampling?.Divergences),
        new(variant, "Pareto k, if importance sampling was used", variant.Sampling?.ParetoK),
        new(variant, "Highest R-hat", variant.Parameters.Max(parameter => (double?)parameter.Summary.Rhat)),
        new(variant, "Fewest effective draws, bulk", variant.Parameters.Min(parameter => (double?)Math.Floor(parameter.Summary.EssBulk))),
        new(variant, "Fewest effective draws, tail", variant.Parameters.Min(parameter => (double?)Math.Floor(parameter.Summary.EssTail))),
    ];

    private sealed record Measure(VariantReport Variant, string Name, double? Value)
    {
        public bool IsKnown => Value is { } value && double.IsFinite(value);
    }
}
