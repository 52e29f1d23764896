using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Csv;

/// <summary>
/// The CSV files about the variants and their parameters. Scripts depend on their names and columns: add, but never rename.
/// </summary>
internal static class InferenceFiles
{
    public const string Evidence = "evidence.csv";

    public static IEnumerable<(string Name, Table Table)> Of(RunReport report) =>
        [.. Summaries(report), .. Identifiability(report)];

    private static IEnumerable<(string, Table)> Summaries(RunReport report)
    {
        var variants = Table.Of(report.Variants).With("variant", variant => variant.Name);
        yield return ("fit.csv", variants
            .With("log_likelihood", variant => variant.Fit.LogLikelihood)
            .With("log_prior", variant => variant.Fit.LogPrior)
            .With("log_posterior", variant => variant.Fit.LogLikelihood + variant.Fit.LogPrior));

        yield return (Evidence, variants
            .With("method", variant => variant.EvidenceMethod)
            .With("log_evidence", variant => variant.Evidence.LogEvidence)
            .With("std_error", variant => variant.Evidence.StdError)
            .With("mean_log_likelihood", variant => variant.Evidence.MeanLogLikelihood)
            .With("kl_divergence", variant => variant.Evidence.KlDivergence)
            .With("weight", variant => variant.Weight));

        yield return ("parameters.csv", report.ByVariant(variant => variant.Parameters)
            .With("parameter", row => row.Item.Name)
            .With("prior_mean", row => row.Item.Prior.Mean)
            .With("map", row => row.Item.Map)
            .With("mean", row => row.Item.Summary.Mean)
            .With("sd", row => row.Item.Summary.Sd)
            .With("q05", row => row.Item.Posterior.Low)
            .With("q50", row => row.Item.Posterior.Median)
            .With("q95", row => row.Item.Posterior.High)
            .With("rhat", row => row.Item.Summary.Rhat)
            .With("ess_bulk", row => row.Item.Summary.EssBulk)
            .With("ess_tail", row => row.Item.Summary.EssTail)
            .With("sensitivity", row => row.Item.Sensitivity));
    }

    private static IEnumerable<(string, Table)> Identifiability(RunReport report)
    {
        yield return ("identifiability.csv", report.ByVariant(variant => variant.Parameters)
            .With("parameter", row => row.Item.Name)
            .With("prior_q05", row => row.Item.Prior.Interval.Low)
            .With("prior_q50", row => row.Item.Prior.Interval.Median)
            .With("prior_q95", row => row.Item.Prior.Interval.High)
            .With("shift", row => row.Item.Shift)
            .With("sd_ratio", row => row.Item.SdRatio));

        yield return ("fisher.csv", Pairs(report, "information", variant => variant.Fisher));
        yield return ("correlations.csv", Pairs(report, "correlation", variant => variant.Correlations));

        yield return ("soft-modes.csv", report.ByVariant(variant => Entries(variant.Modes.Count, variant.Parameters.Count))
            .With("mode", row => row.Item.Row + 1)
            .With("eigenvalue", row => row.Variant.Modes[row.Item.Row].Eigenvalue)
            .With("parameter", row => row.Variant.Parameters[row.Item.Column].Name)
            .With("change", row => row.Variant.Modes[row.Item.Row].Changes[row.Item.Column]));
    }

    private static Table<VariantRow<Entry>> Pairs(RunReport report, string column, Func<VariantReport, double[][]> matrix) => report
        .ByVariant(variant => Entries(matrix(variant).Length, matrix(variant).Length))
        .With("parameter", row => row.Variant.Parameters[row.Item.Row].Name)
        .With("other_parameter", row => row.Variant.Parameters[row.Item.Column].Name)
        .With(column, row => matrix(row.Variant)[row.Item.Row][row.Item.Column]);

    /// <summary>The places in a matrix, row by row.</summary>
    private static IEnumerable<Entry> Entries(int rows, int columns) =>
        Enumerable.Range(0, rows * columns).Select(index => new Entry(index / columns, index % columns));

    private sealed record Entry(int Row, int Column);
}
