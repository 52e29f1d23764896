using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;
using static System.FormattableString;

namespace EpiFlow.Models.Likelihood;

/// <summary>Chooses the steps of the likelihood: first from the model's rates, then by halving them and watching the value.</summary>
internal sealed class StepChooser(CompiledModel model)
{
    // The covariance decays at twice the fastest rate, and the Runge-Kutta method is stable up to 2.78: this leaves room for rates to rise.
    private const double StepTimesRate = 0.8;
    private const int MaxSteps = 20_000;
    private const int MaxSubsteps = 32;

    /// <summary>The longest gap between stops, which steps divide equally.</summary>
    private readonly double _period = LongestGap([.. Timeline.Stops(model, model.WindowEnd).Select(stop => stop.Day)]);

    /// <summary>Steps that are stable along the mean path at some parameter values.</summary>
    /// <exception cref="ModelException">A rate is too fast to integrate.</exception>
    public unsafe Resolution FromRates(double[] parameters)
    {
        // Steps end wherever an input jumps, which may be every day. Halving a longer step would then change nothing, and hide its error.
        var step = Dividing(model.Definition.Inputs.Values.Any(input => input.Jumps(model.WindowEnd).Any()) ? 1 : 2);
        while (true)
        {
            var path = new MeanPath(model, new MeanPathOptions(model.WindowEnd, step, Substeps: 2));
            using var lease = path.Rates.Arena.Lease();
            var outflows = new Outflows(path.Rates, path.Drift);
            path.Solve(parameters);

            // An unstable path is meaningless after its first step that is too long.
            var fastest = 0.0;
            for (var k = 0; k < path.Grid.Count && fastest * step <= 2 * StepTimesRate; k++)
            {
                fastest = double.MaxNumber(fastest, outflows.Fastest(path.Node(k, 0), path.Snapshot(k, 0)));
            }

            if (fastest * step <= StepTimesRate)
            {
                return new(step, Substeps: 2);
            }

            step = Dividing(Math.Max(StepTimesRate / fastest, step / 8));
            if (model.WindowEnd / step > MaxSteps)
            {
                throw new ModelException(
                    "", Invariant($"people leave a class at {fastest:G3} a day, which is too fast to integrate. Rates are per day."));
            }
        }
    }

    /// <summary>
    /// Shortens the steps until the log-likelihood is within the tolerance at every probe, or until they can be no shorter, and
    /// adopts single precision if that costs under a tenth of the tolerance. Probes far from the data are allowed more.
    /// </summary>
    public Resolution Refine(Resolution resolution, IReadOnlyList<double[]> probes, double tolerance, CancellationToken cancellation)
    {
        resolution = resolution with { SinglePrecision = false };
        var values = Evaluate(resolution, probes);
        while (model.WindowEnd / resolution.Step < MaxSteps / 4)
        {
            cancellation.ThrowIfCancellationRequested();
            var halved = Evaluate(Halve(resolution), probes);
            var error = Distance(values, halved);
            if (error <= tolerance)
            {
                break;
            }

            var finerMean = resolution with { Substeps = 2 * resolution.Substeps };
            var shrink = Math.Clamp(Math.Pow(tolerance / error, 0.25), 0.5, 0.95);
            resolution = finerMean.Substeps <= MaxSubsteps && Distance(Evaluate(finerMean, probes), halved) < 0.6 * error
                ? finerMean
                : resolution with { Step = Dividing(resolution.Step * shrink) };
            values = Evaluate(resolution, probes);
        }

        var single = resolution with { SinglePrecision = true };
        return Distance(Evaluate(single, probes), values) <= tolerance / 10 ? single : resolution;
    }

    /// <summary>The error in the log-likelihood at a point, against steps a quarter as long.</summary>
    public double Error(Resolution resolution, double[] point) =>
        Math.Abs(Evaluate(resolution, [point])[0].Value - Evaluate(Halve(Halve(resolution)), [point])[0].Value);

    /// <summary>The same with steps half as long, in double precision.</summary>
    public static Resolution Halve(Resolution resolution) => new(resolution.Step / 2, resolution.Substeps);

    private static double LongestGap(double[] days) => days.Zip(days.Prepend(0), (day, before) => day - before).DefaultIfEmpty().Max();

    /// <summary>The largest error, where halving the steps of a fourth-order method leaves a sixteenth of it.</summary>
    private static double Distance(Evaluation[] coarse, Evaluation[] fine) => coarse
        .Zip(fine, (a, b) => double.IsFinite(b.Value) ? Math.Abs(a.Value - b.Value) * 16 / 15 / b.Allowance : 0)
        .DefaultIfEmpty()
        .Max();

    private Evaluation[] Evaluate(Resolution resolution, IReadOnlyList<double[]> probes)
    {
        var filter = Likelihoods.Create(model, resolution);
        return [.. probes.Select(probe => new Evaluation(filter.LogLikelihood(probe), filter.Misfit))];
    }

    private double Dividing(double longest) => _period / Math.Ceiling((_period / longest) - 1e-9);

    private sealed record Evaluation(double Value, double Misfit)
    {
        /// <summary>The multiple of the tolerance that a probe so far from the data is allowed.</summary>
        public double Allowance => Math.Pow(Math.Max(1, Misfit / 2), 2);
    }
}
