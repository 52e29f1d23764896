using System.Numerics.Tensors;
using EpiFlow.Forecasts.Results;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Likelihood;
using static System.FormattableString;

namespace EpiFlow.Inference.Fitting;

/// <summary>
/// Sets the data beside the model, and looks for what strains the Gaussian approximation (Li et al. 2021, III B): few infectious
/// people, data far from the fit, and data that have left the path. The filter must have just been evaluated at the mode.
/// </summary>
internal static class FitCheck
{
    private const double FewInfectious = 50;
    private const double FarResidual = 5;
    private const double PoorMisfit = 2;

    // One death where 0.02 were expected is seven standard deviations, and no cause for alarm.
    private const double SmallCount = 5;

    // The data have left the path where the filter must move a period's expected total by this factor and this many people.
    private const double StrayFactor = 2;
    private const double StrayCount = 20;
    private const int MinStrayPeriods = 3;

    public static List<FittedValue> Fitted(ILikelihood filter)
    {
        var data = filter.Measurements;
        var variances = filter.Variances();
        return
        [
            .. data.Labels().Select((label, k) => new FittedValue(
                label.Series, label.Row, label.Day, data.Data[k], data.Means[k], Math.Sqrt(variances[k]), filter.Residuals[k])),
        ];
    }

    public static IEnumerable<string> Warnings(ILikelihood filter, List<FittedValue> fitted)
    {
        var infectious = new Transmission(filter.Path.Model).InfectiousClasses;
        var (people, day) = Enumerable.Range(-1, filter.WindowStops + 1)
            .Select(stop => (People: People(filter, infectious, stop), Day: stop < 0 ? 0 : filter.Path.Stops[stop].Day)).Min();
        if (infectious.Length > 0 && people < FewInfectious)
        {
            var few = people < 0.5 ? "Almost nobody is"
                : people < 1.5 ? "Only about one person is"
                : Invariant($"Only about {people:F0} people are");
            yield return Invariant($"{few} infectious on day {day}. ")
                + "The method assumes many, so its intervals may be wrong; a window that leaves out such days is safer.";
        }

        if (!filter.FollowsData && LeftPath(filter, fitted) is { } left)
        {
            yield return left;
        }

        var units = filter.Measurements.EventSizes();
        var far = fitted
            .Where((value, k) => Math.Abs(value.Residual) > FarResidual && Math.Abs(value.Observed - value.Mean) > SmallCount * units[k])
            .ToList();
        if (far.MaxBy(value => Math.Abs(value.Residual)) is { } worst)
        {
            yield return Invariant($"{far.Count} of {fitted.Count} observations lie over {FarResidual} standard deviations from the fit. ")
                + Invariant($"The furthest is {worst.Series} for {worst.Row} on day {worst.Day}: ")
                + Invariant($"{worst.Observed:0.##} against {worst.Mean:0.#}. Check the data, or let the model vary more.");
        }
        else if (filter.Misfit > PoorMisfit + (3 * Math.Sqrt(2.0 / fitted.Count)))
        {
            yield return Invariant($"The data scatter {Math.Sqrt(filter.Misfit):F1} times as widely as the model allows, ")
                + "so its intervals are too narrow. Let the model vary more.";
        }
    }

    /// <summary>The model is linearised about its path, so the likelihood is wrong where the epidemic is far from that.</summary>
    private static string? LeftPath(ILikelihood filter, List<FittedValue> fitted)
    {
        var units = filter.Measurements.EventSizes();
        var predictions = filter.Predictions();
        var periods = fitted
            .Select((value, k) => (value.Series, value.Day, Mean: value.Mean / units[k], Prediction: predictions[k] / units[k]))
            .GroupBy(datum => (datum.Series, datum.Day))
            .Select(period => (period.Key.Day, OnPath: period.Sum(each => each.Mean), Predicted: period.Sum(each => each.Prediction)))
            .ToList();
        var stray = periods.FindAll(period => Math.Abs(period.Predicted - period.OnPath) > StrayCount
            && Math.Max(period.Predicted, period.OnPath) > StrayFactor * Math.Min(period.Predicted, period.OnPath));
        return stray.Count < MinStrayPeriods
            ? null
            : Invariant($"The data have left the model's mean path: in {stray.Count} of {periods.Count} periods, ")
                + Invariant($"first on day {stray[0].Day}, the earlier counts put the epidemic at under half or over twice the path. ")
                + "This likelihood is then wrong, even if the sampler converges. Set fit.likelihood: restart.";
    }

    private static double People(ILikelihood filter, int[] classes, int stop)
    {
        var model = filter.Path.Model;
        return classes.Sum(index => TensorPrimitives.Sum(filter.Path.StateAt(stop).Slice(index * model.Width, model.Cohorts)));
    }
}
