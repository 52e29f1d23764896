namespace EpiFlow.Models.Priors;

/// <summary>
/// The inferred parameters with their independent priors, and a map between their values and free coordinates, which cover the
/// whole real line. A parameter (its log, if log-normal) is a logistic function of its coordinate between two bounds, an
/// exponential beyond one, and linear with none.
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

    /// <summary>As <see cref="ToValues(ReadOnlySpan{double}, Span{double})"/>, with what the chain rule needs in place of the Jacobian.</summary>
    /// <param name="slopes">The derivative of each value by its coordinate.</param>
    /// <param name="logJacobianGradient">The derivative of the log Jacobian by each coordinate.</param>
    public void ToValues(ReadOnlySpan<double> free, Span<double> values, Span<double> slopes, Span<double> logJacobianGradient)
    {
        for (var i = 0; i < Count; i++)
        {
            (values[i], slopes[i], logJacobianGradient[i]) = _axes[i].At(free[i]);
        }
    }

    private readonly struct Axis(Prior prior)
    {
        private readonly bool _isLog = prior.Family == PriorFamily.LogNormal;
        private readonly double _lower = prior.Family == PriorFamily.LogNormal ? Math.Log(prior.Lower) : prior.Lower;
        private readonly double _upper = prior.Family == PriorFamily.LogNormal ? Math.Log(prior.Upper) : prior.Upper;

        public Prior Prior { get; } = prior;

        public double ToFree(double value)
        {
            var scaled = _isLog ? Math.Log(value) : value;
            return (double.IsFinite(_lower), double.IsFinite(_upper)) switch
            {
                (true, true) => Math.Log((scaled - _lower) / (_upper - scaled)),
                (true, false) => Math.Log(scaled - _lower),
                (false, true) => -Math.Log(_upper - scaled),
                _ => _isLog ? scaled : (scaled - Prior.Mean) / Prior.Sd,
            };
        }

        public (double Value, double Slope, double LogSlopeDerivative) At(double free)
        {
            var (scaled, slope, bend) = (double.IsFinite(_lower), double.IsFinite(_upper)) switch
            {
                (true, true) => Logistic(1 / (1 + Math.Exp(-free))),
                (true, false) => (_lower + Math.Exp(free), Math.Exp(free), 1),
                (false, true) => (_upper - Math.Exp(-free), Math.Exp(-free), -1),
                _ => _isLog ? (free, 1, 0) : (Prior.Mean + (Prior.Sd * free), Prior.Sd, 0.0),
            };
            var value = Math.Clamp(_isLog ? Math.Exp(scaled) : scaled, Prior.Lower, Prior.Upper);
            return _isLog ? (value, value * slope, slope + bend) : (value, slope, bend);
        }

        private (double, double, double) Logistic(double share) =>
            (_lower + (share * (_upper - _lower)), share * (1 - share) * (_upper - _lower), 1 - (2 * share));
    }
}
