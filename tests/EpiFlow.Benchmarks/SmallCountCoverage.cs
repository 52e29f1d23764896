using EpiFlow.Inference;
using EpiFlow.Inference.Calibration;
using EpiFlow.Inference.Forecasting;
using EpiFlow.Inference.Sampling;

namespace EpiFlow.Benchmarks;

/// <summary>How often intervals hold the truth on simulated epidemics with about 0 to 5 counts a week.</summary>
internal static class SmallCountCoverage
{
    private const int Epidemics = 200;

    public static void Measure()
    {
        Measure("A rare outcome", SmallCounts.RareOutcome);
        Measure("Few cases found", SmallCounts.RarelyFound);
        Measure("Short chains from imports", SmallCounts.Stuttering);
    }

    private static void Measure(string name, Example example)
    {
        var design = new CalibrationDesign(example.Model, example.Series)
        {
            Sample = new SampleOptions { Method = SampleMethod.Laplace },
            Forecast = new ForecastOptions { Draws = 200 },
        };
        var summary = new CalibrationSummary(Calibrator.Run(design, Epidemics, new Execution(Seed: 1, Environment.ProcessorCount)));
        var forecasts = summary.Forecasts;
        Timing.Print(name, $"{forecasts.Average(each => each.MeanCount):F1} a week; {summary.Failed + summary.NotConverged} failed");
        Timing.Print("  In the 90% forecast, ties shared", $"{forecasts.Average(each => each.Coverage90TiesShared!.Mean):P1}");
        Timing.Print("  In the 90% forecast, ends included", $"{forecasts.Average(each => each.Coverage90.Mean):P1}");
        foreach (var parameter in summary.Parameters)
        {
            Timing.Print(
                $"  {parameter.Name} in its 95% interval",
                $"{parameter.Coverage95.Mean:P1}; bias {parameter.Bias.Mean:F3} ± {parameter.Bias.StdError:F3}");
        }
    }
}
