using EpiFlow.Inference.Fitting;

namespace EpiFlow.Inference.Tests.Fitting;

public sealed class CmaEsTests
{
    [Fact]
    public void It_follows_the_Rosenbrock_valley() => Assert.All(Minimise(Rosenbrock, 8, new(1)), x => Assert.Equal(1, x, 0.01));

    [Fact]
    public void It_learns_the_shape_of_an_ill_conditioned_bowl()
    {
        var calls = 0;
        Assert.InRange(Bowl(Minimise(Bowl, 20, new(1))), 0, 1e-3);
        Assert.InRange(calls, 1, 25_000);

        // Running sums turn the axes, and the weights span six orders of magnitude.
        double Bowl(ReadOnlySpan<double> x)
        {
            var sum = 0.0;
            var running = 0.0;
            for (var i = 0; i < x.Length; i++)
            {
                running += x[i] - 1;
                sum += Math.Pow(1e6, i / 19.0) * running * running;
            }

            calls++;
            return sum;
        }
    }

    [Fact]
    public void It_leaves_an_impossible_start_for_a_minimum_against_the_wall()
    {
        var best = Minimise(x => x[0] < 2 ? double.NaN : (x[0] * x[0]) + Math.Pow(x[1] - 3, 2), 2, new(1));
        Assert.Equal([2.0, 3], best, (a, b) => Math.Abs(a - b) < 0.02);
    }

    [Fact]
    public void Where_everything_is_impossible_it_returns_the_start() =>
        Assert.Equal([0.0, 0], Minimise(_ => double.PositiveInfinity, 2, new(1)));

    [Fact]
    public void The_result_does_not_depend_on_the_threads() =>
        Assert.Equal(Minimise(Rosenbrock, 3, new(1)), Minimise(Rosenbrock, 3, new(1, Threads: 3)));

    private static double[] Minimise(Objective objective, int count, Execution execution) =>
        CmaEs.Minimise(() => objective, new double[count], [.. Enumerable.Repeat(0.5, count)], execution);

    private static double Rosenbrock(ReadOnlySpan<double> x)
    {
        var sum = 0.0;
        for (var i = 1; i < x.Length; i++)
        {
            sum += (100 * Math.Pow(x[i] - (x[i - 1] * x[i - 1]), 2)) + Math.Pow(1 - x[i - 1], 2);
        }

        return sum;
    }
}
