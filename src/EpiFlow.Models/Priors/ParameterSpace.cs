using MathNet.Numerics;

namespace EpiFlow.Models.Priors;

/// <summary>
/// The inferred parameters with their independent priors, and a map between their values and free coordinates, which cover the
/// whole real line. A coordinate counts widths of the prior from its median (on the log scale, if log-normal), and bends only close to
/// a bound. A logistic map would bend everywhere, and so turn a likelihood's straight ridges into curved ones that are slow to sample.
/// </summary>
internal sealed class ParameterSpace(IReadOnlyList<string> names, IReadOnlyList<Prior> priors)
{
    private readonly Axis[] _axes = [.. priors.Select(prior => new Axis(prior))];

    public IReadOnlyList<string> Names { get; } = names;

    public IReadOnlyList<Prior> Priors { get; } = priors;

    public int Count => _axes.Length;

    public double[] Medians() => [.. Priors.Select(prior => prior.Quantile(0.5))];

    public double LogPrior(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        for (var i = 0; i < Count; i++)
        {
            sum += _axes[i].Prior.LogDensity(values[i]);
        }

        return sum;
    }

    public double[] ToFree(ReadOnlySpan<double> values)
    {
        var free = new double[Count];
        for (var i = 0; i < Count; i++)
        {
            free[i] = _axes[i].ToFree(values[i]);
        }

        return free;
    }

    /// <summary>Maps free coordinates to values, and returns the log of the map's Jacobian.</summary>
    public double ToValues(ReadOnlySpan<double> free, Span<double> values)
    {
        var logJacobian = 0.0;
        for (var i = 0; i < Count; i++)
        {
            (values[i], var slope, _) = _axes[i].At(free[i]);
            logJacobian += Math.Log(slope);
        }

        return logJacobian;
    }

    /// <summary>As <see cref="ToValues(ReadOnlySpan{double}, Span{double})"/>, with what the chain rule needs.</summary>
    /// <param name="slopes">The derivative of each value by its coordinate.</param>
    /// <param name="logJacobianGradient">The derivative of the log Jacobian by each coordinate.</param>
    public void ToValues(ReadOnlySpan<double> free, Span<double> values, Span<double> slopes, Span<double> logJacobianGradient)
    {
        for (var i = 0; i < Count; i++)
        {
            (values[i], slopes[i], logJacobianGradient[i]) = _axes[i].At(free[i]);
        }
    }

    private readonly struct Axis
    {
        // How far from a bound the map bends, in widths of the prior.
        private const double Softness = 0.3;

        // All on the prior's own scale, which for a log-normal is the log.
        private readonly bool _isLog;
        private readonly double _lower, _upper, _centre, _width, _margin, _steepest;

        public Axis(Prior prior)
        {
            Prior = prior;
            _isLog = prior.IsLogScaled;
            _lower = Scale(prior.Lower);
            _upper = Scale(prior.Upper);
            _centre = Scale(prior.Quantile(0.5));
            _width = (Scale(prior.Quantile(0.84)) - Scale(prior.Quantile(0.16))) / 2;
            _margin = Softness * _width;
            _steepest = _width * Room(_upper - _lower);
        }

        public Prior Prior { get; }

        public double ToFree(double value)
        {
            var scaled = Scale(value);
            return ((scaled - _centre) / _width) + (Softness * Math.Log(Room(scaled - _lower) / Room(_upper - scaled)));
        }

        public (double Value, double Slope, double LogSlopeDerivative) At(double free)
        {
            var straight = _centre + (_width * free);
            var (fromLower, insideLower) = Bend((straight - _lower) / _margin);
            var (fromUpper, insideUpper) = Bend((_upper - straight) / _margin);
            var scaled = Math.Clamp(straight, _lower, _upper) + (_margin * (fromLower - fromUpper));
            var slope = _steepest * insideLower * insideUpper;
            var bend = (insideUpper - insideLower) / Softness;
            var value = Math.Clamp(_isLog ? Math.Exp(scaled) : scaled, Prior.Lower, Prior.Upper);
            return _isLog ? (value, value * slope, slope + bend) : (value, slope, bend);
        }

        // The softplus function less max(x, 0), and the logistic function, which is the softplus's slope.
        private static (double Excess, double Logistic) Bend(double x)
        {
            var tail = Math.Exp(-Math.Abs(x));
            return (tail < 1e-5 ? tail * (1 - (tail / 2)) : Math.Log(1 + tail), (x < 0 ? tail : 1) / (1 + tail));
        }

        private double Scale(double value) => _isLog ? Math.Log(value) : value;

        // Rises from 0 at a bound to 1 a few margins away.
        private double Room(double distance) => -SpecialFunctions.Expm1(-distance / _margin);
    }
}
