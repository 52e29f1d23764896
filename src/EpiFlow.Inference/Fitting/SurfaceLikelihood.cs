using System.Numerics.Tensors;

namespace EpiFlow.Inference.Fitting;

/// <summary>The surrogate likelihood that an <see cref="InnovationSurface"/> gives, with its gradient. It serves one thread.</summary>
internal sealed class SurfaceLikelihood(InnovationSurface surface)
{
    private readonly double[] _departure = new double[surface.Centre.Length];
    private readonly double[] _white = new double[surface.Centre.Length];
    private readonly double[] _byWhite = new double[surface.Centre.Length];
    private readonly double[] _responses = new double[surface.Constant.Length];
    private readonly double[] _inverseScales = new double[surface.Constant.Length / 2];

    /// <inheritdoc cref="Posteriors.Surrogate"/>
    public double Evaluate(ReadOnlySpan<double> values, Span<double> gradient)
    {
        for (var a = 0; a < _departure.Length; a++)
        {
            _departure[a] = surface.Scale(values[a], a) - surface.Centre[a];
        }

        for (var a = 0; a < _white.Length; a++)
        {
            _white[a] = TensorPrimitives.Dot<double>(surface.Whitening[a], _departure);
        }

        surface.Constant.CopyTo(_responses, 0);
        foreach (var (first, second, coefficients) in surface.Terms)
        {
            var factor = _white[first] * (second is { } other ? _white[other] : 1);
            TensorPrimitives.MultiplyAddEstimate(coefficients, factor, _responses, _responses);
        }

        var value = _responses.Length > 0 ? DensityAndSlopes() : double.NegativeInfinity;
        Reverse(values, gradient);
        return double.IsFinite(value + TensorPrimitives.Sum<double>(gradient)) ? value : double.NegativeInfinity;
    }

    /// <summary>Returns the log density, and replaces each response by the density's derivative by it.</summary>
    private double DensityAndSlopes()
    {
        var innovations = _responses.AsSpan(0, _inverseScales.Length);
        var logScales = _responses.AsSpan(_inverseScales.Length);
        TensorPrimitives.Negate<double>(logScales, _inverseScales);
        TensorPrimitives.Exp<double>(_inverseScales, _inverseScales);
        var value = -innovations.Length * Math.Log(2 * Math.PI) / 2;
        for (var k = 0; k < innovations.Length; k++)
        {
            var score = innovations[k] * _inverseScales[k];
            value -= (score * score / 2) + logScales[k];
            innovations[k] = -score * _inverseScales[k];
            logScales[k] = (score * score) - 1;
        }

        return value;
    }

    private void Reverse(ReadOnlySpan<double> values, Span<double> gradient)
    {
        Array.Clear(_byWhite);
        foreach (var (first, second, coefficients) in surface.Terms)
        {
            var slope = TensorPrimitives.Dot<double>(coefficients, _responses);
            if (second is { } other)
            {
                _byWhite[first] += slope * _white[other];
                _byWhite[other] += slope * _white[first];
            }
            else
            {
                _byWhite[first] += slope;
            }
        }

        gradient.Clear();
        for (var a = 0; a < _white.Length; a++)
        {
            TensorPrimitives.MultiplyAdd(surface.Whitening[a], _byWhite[a], gradient, gradient);
        }

        for (var a = 0; a < gradient.Length; a++)
        {
            gradient[a] /= surface.IsLog[a] ? values[a] : 1;
        }
    }
}
