using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using EpiFlow.Models;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Forecasting;

/// <summary>The forecast stage: carries posterior draws through the window and beyond it, and summarises their paths.</summary>
internal static class Forecaster
{
    /// <summary>The draws that also give the nowcast, growth and activity, which are many numbers each.</summary>
    private const int MostDetailedDraws = 400;

    /// <exception cref="ModelException">The model is impossible after the window.</exception>
    public static ForecastResult Forecast(Problem problem, FitResult fit, SampleResult sample, ForecastOptions options, Execution execution)
    {
        var model = problem.Model;
        var lastDay = model.WindowEnd + (options.Periods * model.Filters[0].Series.Period);
        var draws = sample.Draws.SelectMany(chain => chain).ToList();
        var (paths, faults) = (new DrawnPaths?[options.Draws], new Fault?[options.Draws]);
        var detailed = (options.Draws + MostDetailedDraws - 1) / MostDetailedDraws;
        var done = 0;
        execution.For(options.Draws, () => new PathDrawer(model, fit.Resolution, lastDay), (drawer, k) =>
        {
            var parameters = draws[(int)((k + 0.5) * draws.Count / options.Draws)];
            (paths[k], faults[k]) = drawer.Draw(parameters, new RandomStream(execution.Seed, (ulong)k), inDetail: k % detailed == 0);
            execution.Report(0.95 * Interlocked.Increment(ref done) / options.Draws, "drawing paths");
        });

        // A rate that turns negative after the window in a rare draw costs only that draw.
        if (faults.OfType<Fault>().ToList() is var failed && failed.Count > options.Draws / 100)
        {
            throw failed[0].Refuse($"in the forecast, for {failed.Count} of {options.Draws} posterior draws");
        }

        var drawn = paths.OfType<DrawnPaths>().ToList();
        var labels = new PathLabels(model, lastDay);
        var (series, classes, growth, activity) = (Summarise(p => p.Series), Summarise(p => p.Classes), Summarise(p => p.Growth), Summarise(p => p.Activity));
        var withGrowth = drawn.Where(path => path.Growth.Count > 0).ToList();
        return new()
        {
            Series = [.. labels.Series.Select((label, k) => new SeriesEstimate(label.Kind, label.Series, label.Row, label.Day, label.InWindow, series[k]))
                .Where(estimate => estimate.Kind == PathKind.Deterministic || !estimate.InWindow)],
            Nowcast = [.. labels.Classes.Select((label, k) => new ClassEstimate(label.Kind, label.Class, label.Cohort, label.Day, classes[k]))],
            Growth = [.. labels.GrowthDays.Select((day, k) =>
                new GrowthEstimate(day, growth[2 * k], growth[(2 * k) + 1], withGrowth.Average(path => path.Growth[2 * k] > 1 ? 1.0 : 0)))],
            Activity = [.. labels.Activity.Select((label, k) => new ActivityEstimate(label.Setting, label.Day, activity[k]))],
        };

        Estimate[] Summarise(Func<DrawnPaths, List<double>> part)
        {
            var rows = drawn.Select(part).Where(row => row.Count > 0).ToList();
            var estimates = new Estimate[rows.FirstOrDefault()?.Count ?? 0];
            execution.For(estimates.Length, () => new double[rows.Count], (column, k) =>
            {
                for (var draw = 0; draw < column.Length; draw++)
                {
                    column[draw] = rows[draw][k];
                }

                estimates[k] = Estimate.Of(column);
            });
            return estimates;
        }
    }
}
