using EpiFlow.Inference.Posteriors;
using EpiFlow.Models.Priors;

namespace EpiFlow.Inference.Tests.Sampling;

/// <summary>A posterior whose moments and evidence are known without sampling.</summary>
internal sealed record KnownPosterior : IPosterior
{
    public required ParameterSpace Parameters { get; init; }

    public required double[] Mode { get; init; }

    public required double[][] Hessian { get; init; }

    public required double[][] Fisher { get; init; }

    /// <summary>The log-likelihood with its gradient.</summary>
    public required Surrogate Exact { get; init; }

    /// <summary>Null for a perfect surrogate.</summary>
    public Surrogate? Approximate { get; init; }

    public required double[] Means { get; init; }

    public required double[] Sds { get; init; }

    public required double LogEvidence { get; init; }

    public double[][] MeasureHessian(Execution execution) => Hessian;

    public LogLikelihood CreateLikelihood()
    {
        var unused = new double[Parameters.Count];
        return values => Exact(values, unused);
    }

    public Surrogate CreateSurrogate() => Approximate ?? Exact;

    /// <summary>Adds an error to the surrogate for each parameter, given as a value and slope in its standard score.</summary>
    public KnownPosterior Distort(Func<double, (double Value, double Slope)> error) => this with
    {
        Approximate = (values, gradient) =>
        {
            var sum = Exact(values, gradient);
            for (var i = 0; i < values.Length; i++)
            {
                var (value, slope) = error((values[i] - Means[i]) / Sds[i]);
                sum += value;
                gradient[i] += slope / Sds[i];
            }

            return sum;
        },
    };
}
