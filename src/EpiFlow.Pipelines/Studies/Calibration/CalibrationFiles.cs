using EpiFlow.Inference.Calibration;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Pipelines.Studies.Calibration;

/// <summary>The CSV files of a calibration. Scripts depend on their names and columns: add, but never rename.</summary>
internal static class CalibrationFiles
{
    public static IEnumerable<(string Name, Table Table)> Of(CalibrationSummary summary, IReadOnlyDictionary<string, double> given)
    {
        yield return ("parameters.csv", Table.Of(summary.Parameters)
            .With("parameter", row => row.Name)
            .With("truth", row => given.TryGetValue(row.Name, out var truth) ? truth : null)
            .WithAverage("bias", row => row.Bias)
            .With("width_95", row => row.Width95)
            .WithAverage("coverage_95", row => row.Coverage95));

        yield return ("forecasts.csv", Table.Of(summary.Forecasts)
            .With("series", row => row.Series)
            .With("horizon", row => row.Horizon)
            .With("mean_count", row => row.MeanCount)
            .WithAverage("coverage_50", row => row.Coverage50)
            .WithAverage("coverage_90", row => row.Coverage90)
            .WithAverage("coverage_95", row => row.Coverage95)
            .WithAverage("coverage_90_ties_shared", row => row.Coverage90TiesShared));

        var estimates = summary.Trials.Index().SelectMany(
            trial => trial.Item.Parameters.DefaultIfEmpty(), (trial, parameter) => (trial.Index, Trial: trial.Item, Parameter: parameter));
        yield return ("epidemics.csv", Table.Of(estimates)
            .With("epidemic", row => row.Index + 1)
            .With("converged", row => row.Trial.Converged)
            .With("parameter", row => row.Parameter?.Name)
            .With("truth", row => row.Parameter?.Truth)
            .With("mean", row => row.Parameter?.Posterior.Mean)
            .With("q025", row => row.Parameter?.Posterior.At(0.025))
            .With("q975", row => row.Parameter?.Posterior.At(0.975))
            .With("failure", row => row.Trial.Failure?.Message));
    }

    private static Table<T> WithAverage<T>(this Table<T> table, string name, Func<T, Average?> value) =>
        table.With(name, row => value(row)?.Mean).With($"{name}_std_error", row => value(row)?.StdError);
}
