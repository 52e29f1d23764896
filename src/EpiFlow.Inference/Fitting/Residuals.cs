using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Measuring;

namespace EpiFlow.Inference.Fitting;

/// <summary>
/// Minus a Gaussian log-likelihood, as <c>Σ Scores² / 2 + Σ LogScales</c> plus a constant. The derivatives of both parts give its
/// Fisher information.
/// </summary>
internal sealed record Residuals(double[] Scores, double[] LogScales)
{
    /// <summary>The residuals at some parameter values, or null where those are impossible. It serves one thread.</summary>
    internal delegate Residuals? Source(double[] values);

    public double Cost => (TensorPrimitives.SumOfSquares<double>(Scores) / 2) + TensorPrimitives.Sum<double>(LogScales);

    public static Source Exact(CompiledModel model, Resolution resolution)
    {
        var filter = Likelihoods.Create(model, resolution with { SinglePrecision = false });
        return values => double.IsFinite(filter.LogLikelihood(values)) ? new([.. filter.Residuals], [.. filter.LogScales]) : null;
    }

    /// <summary>
    /// Independent errors in the logs of the data, which need only the mean path. Logs make epidemic growth nearly linear in the
    /// parameters, so that a climb on these finds the right region from far away.
    /// </summary>
    public static Source Rough(CompiledModel model, Resolution resolution)
    {
        const double minRelativeError = 0.03;
        var path = new MeanPath(model, new(model.WindowEnd, resolution.Step, Substeps: 1) { ModeTolerance = 1e-12 });
        var measurements = new Measurements(path);
        var units = measurements.EventSizes();
        double[] counts = [.. measurements.Data.Zip(units, (datum, unit) => datum / unit)];
        double[] logData = [.. counts.Select(Log)];
        double[] weights = [.. counts.Select(count => 1 / RelativeError(count))];
        return values =>
        {
            if (path.Solve(values) is not null)
            {
                return null;
            }

            measurements.Update();
            return new([.. measurements.Means.Select((mean, k) => weights[k] * (logData[k] - Log(mean / units[k])))], []);
        };

        static double Log(double count) => Math.CopySign(Math.Log(1 + Math.Abs(count)), count);

        static double RelativeError(double count) => Math.Sqrt((1 / (1 + Math.Abs(count))) + Math.Pow(minRelativeError, 2));
    }
}
