using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;
using EpiFlow.Reports.Workbooks;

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
            new("Checks", Table.Of(Checks.Of(report))
                .With("Check", check => check.Question)
                .With("Result", check => check.Result.ToString())
                .With("Finding", check => check.Finding)),
            new("Warnings", Table.Of(report.Warnings.Index())
                .With("Warning", warning => $"Warning {Words.Number(warning.Index + 1)}")
                .With("Result", _ => nameof(CheckResult.Caution))
                .With("Message", warning => warning.Item)),
            new("Fitting and sampling", Table.Of(report.Variants.SelectMany(Measures, (variant, measure) => (variant.Name, measure)))
                .With("Measure", row => row.measure.Name)
                .With("Value", row => row.measure.Value, value => value == Math.Round(value) ? "#,##0" : "#,##0.000")
                .With("Variant", row => row.Name)),
        ],
    };

    private static (string Name, double? Value)[] Measures(VariantReport variant) =>
    [
        ("Log-likelihood at the mode", variant.Fit.LogLikelihood),
        ("Log posterior at the mode", variant.Fit.LogLikelihood + variant.Fit.LogPrior),
        ("Integration error in the log-likelihood", variant.Fit.IntegrationError),
        ("Chains", variant.Sampling.Draws.Length),
        ("Draws in all", variant.Sampling.Draws.Sum(chain => chain.Length)),
        ("Acceptance rate", variant.Sampling.AcceptanceRate),
        ("Highest R-hat", variant.Parameters.Max(parameter => (double?)parameter.Rhat)),
        ("Fewest effective draws, bulk", variant.Parameters.Min(parameter => (double?)Math.Floor(parameter.EssBulk))),
        ("Fewest effective draws, tail", variant.Parameters.Min(parameter => (double?)Math.Floor(parameter.EssTail))),
    ];
}
