using System.Numerics.Tensors;
using EpiFlow.Inference.Numerics;
using EpiFlow.Models.Priors;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Fitting;

/// <summary>
/// Climbs to a mode of the posterior by Fisher scoring with Levenberg-Marquardt damping. It moves in free coordinates, which keep to
/// the bounds, but leaves out their Jacobian: the mode is that of the density over the parameters as the model lists them.
/// </summary>
internal sealed class FisherScoring(ParameterSpace space, WorkerPool<Residuals.Source> workers)
{
    private const int MaxIterations = 400;
    private const double DifferenceStep = 1e-6;
    private const double MaxMove = 2;

    /// <summary>Climbs until a step promises less than <paramref name="tolerance"/>. Null if the start is impossible.</summary>
    public LocalMode? Climb(double[] start, double tolerance)
    {
        if (Evaluate(start) is not { } here)
        {
            return null;
        }

        var damping = 1.0;
        for (var iteration = 1; ; iteration++)
        {
            var (gradient, information, bends) = Differentiate(here);
            var undamped = Matrices.Factorise(information, a => bends[a]);
            var shortfall = gradient * undamped.Solve(gradient) / 2;
            var better = (Point?)null;
            while (better is null && shortfall > tolerance && damping < 1e12 && iteration < MaxIterations)
            {
                var step = -Matrices.Factorise(information, a => bends[a] + damping).Solve(gradient);
                step /= Math.Max(1, step.InfinityNorm() / MaxMove);
                var trial = Evaluate([.. here.Free.Select((free, a) => free + step[a])]);
                var share = trial is null ? 0 : (here.Cost - trial.Cost) / (-gradient * step / 2);
                better = share > 0 ? trial : null;
                damping = share > 0.5 ? damping / 5 : share > 0.2 ? damping : Math.Max(4 * damping, 0.1);
            }

            if (better is null)
            {
                return new(here.Free, here.Cost, shortfall, undamped.Factor.Inverse().Transpose());
            }

            here = better;
        }
    }

    private Point? Evaluate(double[] free) => workers.Use(source => Evaluate(source, free));

    private Point? Evaluate(Residuals.Source source, double[] free)
    {
        var values = new double[free.Length];
        space.ToValues(free, values);
        return source(values) is { } residuals && residuals.Cost - space.LogPrior(values) is var cost && double.IsFinite(cost)
            ? new(free, residuals, cost)
            : null;
    }

    /// <summary>The cost's gradient, the likelihood's information, and the curvature that each prior and its bounds add.</summary>
    private (Vector<double> Gradient, Matrix<double> Information, double[] Bends) Differentiate(Point here)
    {
        var columns = workers.Map(space.Count, (source, a) => Column(source, here, a));
        var (pull, mapBend) = PriorPull(here.Free, 0);
        var (laterPull, _) = PriorPull(here.Free, DifferenceStep);
        var scores = here.Residuals.Scores;
        var gradient = Vector<double>.Build.Dense(space.Count, a =>
            TensorPrimitives.Dot<double>(columns[a].AsSpan(0, scores.Length), scores) + columns[a].Skip(scores.Length).Sum() - pull[a]);

        // Near a bound the map flattens, and without its own bend a step would leap to where the gradient vanishes for good.
        var bends = pull.Select((_, a) => Math.Max((pull[a] - laterPull[a]) / DifferenceStep, 1e-6) + Math.Abs(gradient[a] * mapBend[a]));
        return (gradient, Matrices.Gram(columns), [.. bends]);
    }

    /// <summary>The derivatives of the scores and then the log scales by one coordinate, from whichever side is possible.</summary>
    private double[] Column(Residuals.Source source, Point here, int coordinate)
    {
        double[] column = [.. here.Residuals.Scores, .. here.Residuals.LogScales];
        foreach (var step in (double[])[DifferenceStep, -DifferenceStep])
        {
            if (Evaluate(source, [.. here.Free.Select((free, a) => a == coordinate ? free + step : free)]) is { Residuals: var moved })
            {
                TensorPrimitives.Subtract<double>([.. moved.Scores, .. moved.LogScales], column, column);
                TensorPrimitives.Divide<double>(column, step, column);
                return column;
            }
        }

        return new double[column.Length];
    }

    /// <summary>The log prior's gradient with every coordinate shifted, and the relative rate at which the map's slope changes.</summary>
    private (double[] Pull, double[] MapBend) PriorPull(double[] free, double shift)
    {
        var values = new double[free.Length];
        var slopes = new double[free.Length];
        var mapBend = new double[free.Length];
        space.ToValues([.. free.Select(coordinate => coordinate + shift)], values, slopes, mapBend);
        return ([.. space.Priors.Select((prior, a) => prior.LogDensitySlope(values[a]) * slopes[a])], mapBend);
    }

    private sealed record Point(double[] Free, Residuals Residuals, double Cost);
}
