using EpiFlow.Models.Definition;
using EpiFlow.Models.Likelihood;

namespace EpiFlow.Benchmarks;

/// <summary>How the likelihood's time and memory grow with the periods and the cohorts, on an endemic SEIRD model.</summary>
internal static class ScalingTargets
{
    public static void Measure()
    {
        var small = Prepare(cohorts: 16, periods: 14);
        var longer = Prepare(cohorts: 16, periods: 140);
        var wider = Prepare(cohorts: 160, periods: 14);
        Timing.Best(small.Evaluate);

        var (periods, cohorts) = (Timing.Ratio(longer.Evaluate, small.Evaluate), Timing.Ratio(wider.Evaluate, small.Evaluate));
        Timing.Print("140 periods against 14", $"{periods:F1} times the time, {longer.Bytes / small.Bytes:F1} times the memory");
        Timing.Print("160 cohorts against 16", $"{cohorts:F0} times the time, which is the power {Math.Log10(cohorts):F2}");
    }

    private static (Action Evaluate, double Bytes) Prepare(int cohorts, int periods)
    {
        var seird = Example.Seird(1e7, cohorts, period: 7, periods);
        var endemic =
            seird.Model with { Transitions = [.. seird.Model.Transitions, new Progression("R", "S", 0.02), new Inflow("S", "N / 500")] };
        var example = (seird with { Model = endemic }).WithSimulatedData(1);
        var model = example.Compile();
        KalmanFilter? filter = null;
        var bytes = Timing.Allocated(() => filter = new(model, new(1.4, 2, SinglePrecision: true)));
        return double.IsFinite(filter!.LogLikelihood(example.Truth))
            ? (() => filter.LogLikelihood(example.Truth), bytes)
            : throw filter.Explain().Refuse("in the benchmark");
    }
}
