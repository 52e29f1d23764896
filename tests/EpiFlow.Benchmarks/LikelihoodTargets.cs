using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Models.Covariances;
using EpiFlow.Models.Kernels;
using EpiFlow.Models.Likelihood;

namespace EpiFlow.Benchmarks;

/// <summary>The study's likelihood, at the steps that the fit chooses, against PyRoss, the dense version and the core's peak.</summary>
internal static class LikelihoodTargets
{
    private const int PeakRounds = 100_000;
    private const int PeakSums = 8;

    public static void Measure()
    {
        var study = Shared.Study;
        var problem = new Problem(study.Model, study.Series);
        var fit = Fitter.Fit(problem, new(), new(Seed: 1));
        var filter = new KalmanFilter(problem.Model, fit.Resolution);
        var error = study.Points.Where(point => point.Kind != "prior draw")
            .Max(point => Math.Abs(filter.LogLikelihood(point.Values) - point.LogLikelihood));
        var seconds = Timing.Best(() => filter.LogLikelihood(fit.Map));
        var (surrogate, gradient) = (problem.Posterior(fit).CreateSurrogate(), new double[fit.Map.Length]);
        var dense = Timing.Best(() => _ = new DenseLikelihood(study.Model, study.Series, fit.Map, fit.Resolution.Step).LogLikelihood);
        Action evaluate = () => filter.LogLikelihood(fit.Map);

        Timing.Print("Steps", $"{fit.Resolution}, off by at most {error:F4}");
        Timing.Print("One likelihood", $"{seconds * 1e3:F3} ms, allocating {Timing.Allocated(evaluate)} bytes");
        Timing.Print("PyRoss", Shared.PyRoss is { } peer ? $"{peer * 1e3:F1} ms, {peer / seconds:F0} times as long" : "not importable");
        Timing.Print("The dense version", $"{dense * 1e3:F0} ms, {dense / seconds:F0} times as long");
        Timing.Print("The surrogate with its gradient", $"{Timing.Best(() => surrogate(fit.Map, gradient)) * 1e3:F3} ms");

        var stage = Timing.Best(() => filter.Covariance.Advance(0)) / 4;
        var peak = PeakRounds * PeakSums * (fit.Resolution.SinglePrecision ? 1 : 0.5) * Lanes() / Timing.Best(Peak);
        Timing.Print(
            "The covariance kernel's share of peak arithmetic", $"{MultiplyAdds(filter) / stage / peak:P0} of {2e-9 * peak:F0} GFLOP/s");
    }

    /// <summary>In one stage: every scaled block that is summed, and every product with the contacts.</summary>
    private static double MultiplyAdds(KalmanFilter filter)
    {
        var linear = new Linearisation(filter.Path, everySlot: false);
        var (slots, cohorts) = (linear.Tracked.Length, (double)filter.Path.Model.Cohorts);
        var scaledBlocks = (1.75 * slots * (slots + 1) / 2) + ((linear.Jacobian.Count + linear.Effects.Count) * (slots + 1))
            + (linear.Weights.Count * slots);
        return cohorts * cohorts * (scaledBlocks + (filter.Path.Model.Forces.Count * slots * cohorts));
    }

    private static int Lanes() => Vector512.IsHardwareAccelerated ? Vector512<float>.Count : Vector256<float>.Count;

    private static void Peak() => _ = Vector512.IsHardwareAccelerated ? Spin<Lanes512<float>>(0.5f) : (object)Spin<Lanes256<float>>(0.5f);

    /// <summary>Independent multiply-adds that touch no memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static TLanes Spin<TLanes>(float value)
        where TLanes : struct, ILanes<TLanes, float>
    {
        var x = TLanes.Broadcast(value);
        TLanes a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x, g = f + x, h = g + x;
        for (var round = 0; round < PeakRounds; round++)
        {
            (a, b, c, d) = (a.Plus(x, x), b.Plus(x, x), c.Plus(x, x), d.Plus(x, x));
            (e, f, g, h) = (e.Plus(x, x), f.Plus(x, x), g.Plus(x, x), h.Plus(x, x));
        }

        return a + b + c + d + e + f + g + h;
    }
}
