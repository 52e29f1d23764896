using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling.Adaptation;
using EpiFlow.Inference.Sampling.Reparameterisation;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Tests.Sampling;

public sealed class TransportMapTests
{
    private static readonly double[] Point = [0.3, -1.1, 0.7];

    private readonly TransportMap _map = new(
        new([1, 2, 3], [[2], [0.5, 1], [-1, 0.2, 3]]),
        [new([1, 0, 0], [[0, 0, 0], [0, 1, 2], [0, 2, -1]]), new([0, 1, 0], [[0, 0, 0], [0, 0, 0], [0, 0, 3]])],
        [new([0, 0, 1], -0.5, [[1, 0, 0], [0, 0.3, 0], [0.5, 1, 0], [2, -1, 0]]), new([0, 1, 0], -1, [[1, 0, 2], [0, 0, 0], [1, 0, 1]])]);

    [Fact]
    public void The_shears_can_be_undone() => Assert.Equal(Point, _map.FromFree(ToFree(Point)), (a, b) => Math.Abs(a - b) < 1e-12);

    [Fact]
    public void The_Jacobian_and_the_gradient_match_finite_differences()
    {
        var jacobian = CreateMatrix.Dense(3, 3, (i, j) => (Nudged(j, 1e-6)[i] - Nudged(j, -1e-6)[i]) / 2e-6);
        Assert.Equal(Math.Log(jacobian.Determinant()), _map.LogJacobian(), 1e-6);
        double[] gradient = [1, -2, 0.5];
        var expected = CreateVector.DenseOfArray(gradient) * jacobian;
        _map.PullBack(Point, gradient);
        Assert.Equal(expected, gradient, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Theory]
    [InlineData("stiff curved", 2)]
    [InlineData("stiff wavy", 0.8268)]
    public void The_survey_follows_a_ridge_into_its_tail(string problem, double heightAtTwo)
    {
        var posterior = KnownPosteriors.Named(problem);
        double[] point = [2, 0], values = [0, 0];
        Survey(posterior).ToFree(point, point);
        posterior.Parameters.ToValues(point, values);
        Assert.Equal(2, values[0], 0.05);
        Assert.Equal(heightAtTwo, values[1], 0.01);
    }

    [Fact]
    public void A_shear_that_only_the_surrogate_has_is_refused()
    {
        var curved = KnownPosteriors.Named("stiff curved");
        Surrogate straight = (values, _) => -Math.Pow(values[1] / 0.01, 2) / 2;
        Assert.Empty(Survey(curved with { Exact = straight, Approximate = curved.Exact }).Quadratics);
    }

    private static TransportMap Survey(IPosterior posterior) =>
        new RidgeSurvey(posterior, new(posterior, new(Seed: 1)), new(Seed: 1)).FindMap();

    private double[] Nudged(int coordinate, double step) => ToFree([.. Point.Select((x, i) => i == coordinate ? x + step : x)]);

    private double[] ToFree(double[] reference)
    {
        var free = new double[3];
        _map.ToFree(reference, free);
        return free;
    }
}
