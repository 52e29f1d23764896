using EpiFlow.Models.Randomness;
using static System.FormattableString;

namespace EpiFlow.Inference.Fitting;

/// <summary>A function to minimise; plus infinity where its argument is impossible. It serves one thread.</summary>
internal delegate double Objective(ReadOnlySpan<double> x);

/// <summary>Minimises without derivatives, by the covariance matrix adaptation evolution strategy (Hansen, 2016).</summary>
internal static class CmaEs
{
    private const ulong StreamKey = 0xC3AE5;

    /// <summary>
    /// The spread of values, in the objective's units, at which the search ends: ample for a log density with a local finish.
    /// </summary>
    private const double Tolerance = 1e-3;

    /// <summary>The best point seen, which is <paramref name="start"/> if none was better.</summary>
    /// <param name="createObjective">Called once for each thread.</param>
    /// <param name="start">The first generation's centre.</param>
    /// <param name="scales">Its standard deviation along each coordinate.</param>
    public static double[] Minimise(Func<Objective> createObjective, double[] start, double[] scales, Execution execution)
    {
        if (start.Length == 0)
        {
            return start;
        }

        var objectives = new WorkerPool<Objective>(createObjective, execution);
        var search = new CmaEsDistribution(start.Length);
        var random = new RandomStream(execution.Seed, StreamKey);
        var best = start;
        var lowest = objectives.Use(objective => Evaluate(objective, start));
        var recent = new Queue<double>();
        var memory = 10 + (30 * start.Length / search.Population);
        var expected = 50 + (25 * start.Length);
        for (var generation = 1; generation <= 20 * expected && !search.IsDegenerate; generation++)
        {
            var steps = search.Draw(random);
            var points = Array.ConvertAll(steps, step => search.Point(step).Select((x, i) => start[i] + (scales[i] * x)).ToArray());
            var values = objectives.Map(points.Length, (objective, k) => Evaluate(objective, points[k]));
            var order = Enumerable.Range(0, values.Length).OrderBy(k => values[k]).ToArray();
            var top = values[order[0]];
            var median = values[order[order.Length / 2]];
            if (top < lowest)
            {
                best = points[order[0]];
                lowest = top;
            }

            if (double.IsPositiveInfinity(top))
            {
                search.Rescale(double.IsFinite(lowest) ? 0.7 : 1.1);
                continue;
            }

            search.Update([.. order.Select(k => steps[k])]);
            execution.Report(1 - Math.Exp(-2.0 * generation / expected), Invariant($"CMA-ES generation {generation}, best {-lowest:0.00}"));
            recent.Enqueue(top);
            if (recent.Count > memory && Math.Max(recent.Dequeue(), median) - recent.Min() < Tolerance)
            {
                break;
            }
        }

        return best;
    }

    private static double Evaluate(Objective objective, double[] point) =>
        objective(point) is var value && double.IsFinite(value) ? value : double.PositiveInfinity;
}
