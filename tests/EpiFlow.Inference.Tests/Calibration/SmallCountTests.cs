using EpiFlow.Inference.Calibration;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Forecasting;
using EpiFlow.Inference.Sampling;

namespace EpiFlow.Inference.Tests.Calibration;

/// <summary>A short version of the <c>small-counts</c> benchmark, which measures coverage to within about a point.</summary>
public sealed class SmallCountTests
{
    [Fact]
    public void At_two_deaths_a_week_the_90_percent_forecast_holds_about_nine_in_ten()
    {
        var design = new CalibrationDesign(SmallCounts.RareOutcome.Model, SmallCounts.RareOutcome.Series)
        {
            Fit = new FitOptions { Starts = 1 },
            Sample = new SampleOptions { Method = SampleMethod.Laplace, MinEss = 100 },
            Forecast = new ForecastOptions { Periods = 6, Draws = 60 },
        };
        var summary = new CalibrationSummary(Calibrator.Run(design, epidemics: 40, new Execution(Seed: 1, Threads: 2)));
        Assert.Equal(0, summary.Failed + summary.NotConverged);
        Assert.InRange(summary.Forecasts.Average(forecast => forecast.MeanCount), 0.5, 5);
        Assert.InRange(summary.Forecasts.Average(forecast => forecast.Coverage90TiesShared!.Mean), 0.85, 0.95);
    }
}
