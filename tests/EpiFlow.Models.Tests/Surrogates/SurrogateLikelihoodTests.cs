using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Surrogates;

namespace EpiFlow.Models.Tests.Surrogates;

public class SurrogateLikelihoodTests
{
    public static TheoryData<ulong> Seeds => [.. Enumerable.Range(1, 16).Select(seed => (ulong)seed)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_agrees_where_it_was_frozen_and_its_gradient_matches_finite_differences(ulong seed)
    {
        var example = new RandomExample(seed, 1 + (int)(seed % 5)).Draw();
        var filter = new KalmanFilter(example.Compile(), new(0.25, 2));
        var exact = filter.LogLikelihood(example.Truth);
        var frozen = new SurrogateLikelihood(example.Compile(), new(filter, example.Truth), step: 0.125, modeTolerance: 1e-14);
        var (gradient, unused) = (new double[example.Truth.Length], new double[example.Truth.Length]);

        // Reporting noise is worked out from the coarse path as it stands.
        Assert.Equal(exact, frozen.Evaluate(example.Truth, gradient), example.Model.Reporting.Count == 0 ? 1e-7 : 1e-3);

        double[] point = [.. example.Truth.Select((value, k) => value * (1 + (0.02 * Math.Sin(k + 1))))];
        frozen.Evaluate(point, gradient);
        var scale = gradient.Zip(point, (slope, value) => Math.Abs(slope * value)).Max();
        for (var k = 0; k < point.Length; k++)
        {
            var byLog = (At(k, 1 + 1e-6) - At(k, 1 - 1e-6)) / 2e-6;
            Assert.Equal(byLog, gradient[k] * point[k], 2e-4 * scale);
        }

        double At(int moved, double factor) =>
            frozen.Evaluate([.. point.Select((value, k) => k == moved ? value * factor : value)], unused);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Its_value_does_not_depend_on_where_it_was_evaluated_before(ulong seed)
    {
        var example = new RandomExample(seed, 1 + (int)(seed % 5)).Draw();
        var filter = new KalmanFilter(example.Compile(), new(0.25, 2));
        filter.LogLikelihood(example.Truth);
        var frozen = new SurrogateLikelihood(example.Compile(), new(filter, example.Truth), step: 0.5);

        var first = Scaled(0.98);
        Scaled(1.05);
        Assert.Equal(first, Scaled(0.98));

        double Scaled(double factor) =>
            frozen.Evaluate([.. example.Truth.Select(value => value * factor)], new double[example.Truth.Length]);
    }
}
