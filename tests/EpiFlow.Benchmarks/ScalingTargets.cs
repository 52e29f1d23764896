using EpiFlow.Models.Definition;
using EpiFlow.Models.Likelihood;

namespace EpiFlow.Benchmarks;

/// <summary>How the likelihood's time and memory grow with the periods and the cohorts, on an endemic SEIRD model.</summary>
internal static class ScalingTargets
{
    public static void Measure()
    {
        var (seconds, bytes) = Cost(cohorts: 16, periods: 14);
        var longer = Cost(cohorts: 16, periods: 140);
        var wider = Cost(cohorts: 160, periods: 14);
        Timing.Print("140 periods against 14", $"{longer.Seconds / seconds:F1} times the time, {longer.Bytes / bytes:F1} times the memory");
        Timing.Print("160 cohorts against 16",
            $"{wider.Seconds / seconds:F0} times the time, which is the power {Math.Log10(wider.Seconds / seconds):F2}");
    }

    private static (double Seconds, double Bytes) Cost(int cohorts, int periods)
    {
        var seird = Example.Seird(1e7, cohorts, period: 7, periods);
        var endemic =
            seird.Model with { Transitions = [.. seird.Model.Transitions, new Progression("R", "S", 0.02), new Inflow("S", "N / 500")] };
        var example = (seird with { Model = endemic }).WithSimulatedData(1);
        var model = example.Compile();
        KalmanFilter? filter = null;
        var bytes = Timing.Allocated(() => filter = new(model, new(1.4, 2, SinglePrecision: true)));
        return double.IsFinite(filter!.LogLikelihood(example.Truth))
            ? (Timing.Best(() => filter.LogLikelihood(example.Truth)), bytes)
            : throw filter.Explain().Refuse("in the benchmark");
    }
}
