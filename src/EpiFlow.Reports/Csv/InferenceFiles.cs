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
        [.. Summaries(report), .. Identifiability(report), .. Draws(report)];

    private static IEnumerable<(string, Table)> Summaries(RunReport report)
    {
        var variants = Table.Of(report.Variants).With("variant", variant => variant.Name);
        yield return ("fit.csv", variants
            .With("log_likelihood", variant => variant.Fit.LogLikelihood)
            .With("log_prior", variant => variant.Fit.LogPrior)
            .With("log_posterior", variant => variant.Fit.LogLikelihood + variant.Fit.LogPrior));

        yield return (Evidence, variants
            .With("method", variant => variant.Evidence.Method)
            .With("log_evidence", variant => variant.Evidence.LogEvidence)
            .With("std_error", variant => variant.Evidence.StdError)
            .With("mean_log_likelihood", variant => variant.Evidence.MeanLogLikelihood)
            .With("kl_divergence", variant => variant.Evidence.KlDivergence)
            .With("weight", variant => variant.Evidence.Weight));

        yield return ("parameters.csv", report.ByVariant(variant => variant.Parameters)
            .With("parameter", row => row.Item.Name)
            .With("prior_mean", row => row.Item.Prior.Mean)
            .With("map", row => row.Item.Map)
            .With("mean", row => row.Item.Mean)
            .With("sd", row => row.Item.Sd)
            .With("q05", row => row.Item.Posterior.Low)
            .With("q50", row => row.Item.Posterior.Median)
            .With("q95", row => row.Item.Posterior.High)
            .With("rhat", row => row.Item.Rhat)
            .With("ess_bulk", row => row.Item.EssBulk)
            .With("ess_tail", row => row.Item.EssTail)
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

        var pairs = report.ByVariant(variant => variant.Parameters.Index().SelectMany(_ => variant.Parameters.Index(), (a, b) => (a, b)))
            .With("parameter", row => row.Item.a.Item.Name)
            .With("other_parameter", row => row.Item.b.Item.Name);
        yield return ("fisher.csv", pairs.With("information", row => row.Variant.Fisher[row.Item.a.Index][row.Item.b.Index]));
        yield return ("correlations.csv", pairs.With("correlation", row => row.Variant.Correlations[row.Item.a.Index][row.Item.b.Index]));

        yield return ("soft-modes.csv", report
            .ByVariant(variant => variant.Modes.Index().SelectMany(_ => variant.Parameters.Index(), (mode, parameter) => (mode, parameter)))
            .With("mode", row => row.Item.mode.Index + 1)
            .With("eigenvalue", row => row.Item.mode.Item.Eigenvalue)
            .With("parameter", row => row.Item.parameter.Item.Name)
            .With("change", row => row.Item.mode.Item.Changes[row.Item.parameter.Index]));
    }

    private static IEnumerable<(string, Table)> Draws(RunReport report)
    {
        var names = new UniqueNames(SafeNames.FilePartLength, "-");
        foreach (var variant in report.Variants)
        {
            var draws =
                variant.Sampling.Draws.SelectMany((chain, c) => chain.Select((values, i) => (Chain: c, Iteration: i, Values: values)));
            var table = Table.Of(draws.Index())
                .With(".chain", row => row.Item.Chain + 1)
                .With(".iteration", row => row.Item.Iteration + 1)
                .With(".draw", row => row.Index + 1);
            yield return (
                $"draws-{names.Take(SafeNames.FilePart(variant.Name))}.csv",
                variant.Parameters.Index().Aggregate(table, (all, next) => all.With(next.Item.Name, row => row.Item.Values[next.Index])));
        }
    }
}
