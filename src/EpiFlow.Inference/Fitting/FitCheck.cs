using System.Numerics.Tensors;
using EpiFlow.Forecasts.Results;
using EpiFlow.Models.Likelihood;
using static System.FormattableString;

namespace EpiFlow.Inference.Fitting;

/// <summary>
/// Sets the data beside the model, and looks for the two things that strain the Gaussian approximation (Li et al. 2021, III B): few
/// infectious people, and data far from the fit. The filter must have just been evaluated at the mode.
/// </summary>
internal static class FitCheck
{
    private const double FewInfectious = 50;
    private const double FarResidual = 5;
    private const double PoorMisfit = 2;

    // One death where 0.02 were expected is seven standard deviations, and no cause for alarm.
    private const double SmallCount = 5;

    public static List<FittedValue> Fitted(ILikelihood filter)
    {
        var data = filter.Measurements;
        var variances = new double[data.Count];
        var column = new double[data.Count];
        for (var k = 0; k < data.Count; k++)
        {
            Array.Clear(column);
            column[k] = 1;
            filter.Colour(column);
            TensorPrimitives.MultiplyAdd<double>(column, column, variances, variances);
        }

        return
        [
            .. data.Labels().Select((label, k) => new FittedValue(
                label.Series, label.Row, label.Day, data.Data[k], data.Means[k], Math.Sqrt(variances[k]), filter.Residuals[k])),
        ];
    }

    public static IEnumerable<string> Warnings(ILikelihood filter, List<FittedValue> fitted)
    {
        var (people, day) = Enumerable.Range(-1, filter.WindowStops + 1)
            .Select(stop => (People: Infectious(filter, stop), Day: stop < 0 ? 0 : filter.Path.Stops[stop].Day)).Min();
        if (filter.Path.Model.Forces.Count > 0 && people < FewInfectious)
        {
            yield return Invariant($"Only about {people:F0} people are infectious on day {day}. ")
                + "The method assumes many, so its intervals may be wrong; a window that leaves out such days is safer.";
        }

        var far = fitted.FindAll(value => Math.Abs(value.Residual) > FarResidual && Math.Abs(value.Observed - value.Mean) > SmallCount);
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

    private static double Infectious(ILikelihood filter, int stop)
    {
        var model = filter.Path.Model;
        return model.Forces.SelectMany(force => force.Sources).Select(source => source.Class).Distinct()
            .Sum(index => TensorPrimitives.Sum(filter.Path.StateAt(stop).Slice(index * model.Width, model.Cohorts)));
    }
}
