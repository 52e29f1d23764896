using System.Text.Json;
using CsCheck;
using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Scoring;
using EpiFlow.Forecasts.Vintages;
using EpiFlow.Inference.Series;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Tests.Series;

public sealed class SeriesModelTests
{
    private const double Population = 5e6;

    private static readonly NaturalHistory Disease = new(5, 14) { OutcomesPerInfection = 0.005, LeadingDelayDays = 5 };

    [Theory]
    [InlineData(1.2)]
    [InlineData(0.85)]
    public void It_finds_the_reproduction_number_of_a_steady_epidemic(double reproduction)
    {
        var region = Simulate(weeks: 12, _ => reproduction, firstInfections: reproduction > 1 ? 300 : 20_000);
        var growth = Analyse(region with { Leading = null }).Details(0)!.Growth[^4];
        Assert.Equal(reproduction, growth.Reproduction.At(0.5), 0.08);
        Assert.True(reproduction > 1 ? growth.ProbabilityGrowing > 0.75 : growth.ProbabilityGrowing < 0.25);
    }

    [Fact]
    public void It_dates_a_fall_in_transmission_to_the_infections_and_not_to_the_later_counts()
    {
        var growth = Analyse(Simulate(weeks: 20, day => day < 70 ? 1.3 : 0.75, firstInfections: 200)).Details(0)!.Growth;
        var firstFalling = growth.First(point => point.Day > -120 && point.ProbabilityGrowing < 0.5);
        Assert.InRange(140 + firstFalling.Day, 63, 77);
    }

    [Fact]
    public void A_leading_series_shows_a_turn_before_the_outcome_does()
    {
        var region = Simulate(weeks: 12, day => day < 70 ? 1.3 : 0.6, firstInfections: 200);
        var led = Analyse(region).Forecasts[0]!.Horizons[2].At(0.5);
        Assert.True(led < 0.75 * Analyse(region with { Leading = null }).Forecasts[0]!.Horizons[2].At(0.5));
    }

    [Fact]
    public void It_beats_the_trend_through_a_fast_first_wave_and_its_intervals_hold()
    {
        var truth = Simulate(weeks: 26, day => day < 35 ? 2.4 : 0.8, firstInfections: 20) with { Leading = null };
        var scores = Backtest(new SeriesForecaster(Disease));
        Assert.True(scores.Average(score => score.WisLog) < 0.8 * Backtest(new TrendBaseline()).Average(score => score.WisLog));
        Assert.InRange(scores.Average(score => score.Inside90 ? 1 : 0), 0.8, 1);

        List<Score> Backtest(IForecaster forecaster) =>
        [
            .. from weeks in Enumerable.Range(5, 18)
               from horizon in forecaster.Forecast(VintageOf(truth with { Values = truth.Values[..weeks] }), 4)[0]!.Horizons.Index()
               select Score.Of(horizon.Item, truth.Values[weeks + horizon.Index]!.Value),
        ];
    }

    [Fact]
    public void A_scenario_acts_only_after_its_start_and_a_factor_of_one_changes_nothing()
    {
        var analysis = Analyse(Simulate(weeks: 12, _ => 1.1, firstInfections: 2000));
        var usual = analysis.Forecasts[0]!.Horizons;
        var halved = analysis.Under(new SeriesScenario(0.5, AfterDays: 7), 0)!.Horizons;
        Assert.Equal(usual[3].Quantiles, analysis.Under(new SeriesScenario(1, 0), 0)!.Horizons[3].Quantiles);
        Assert.Equal(usual[0].Quantiles, halved[0].Quantiles);
        Assert.InRange(halved[3].At(0.5) / usual[3].At(0.5), 0.2, 0.75);
    }

    [Fact]
    public void The_nowcast_counts_the_infected_in_people_and_adds_up_to_the_population()
    {
        var region = Simulate(weeks: 15, _ => 1, firstInfections: 2000);
        var now = Analyse(region).Details(0)!.Nowcast.Where(point => point.Day == 0)
            .ToDictionary(point => point.Class, point => point.People);
        Assert.Equal(Population, now.Values.Sum(people => people.At(0.5)), 1.0);
        Assert.InRange(2000 * Disease.GenerationDays / 2, now["I"].At(0.05), now["I"].At(0.95));
        Assert.Empty(Analyse(region with { Population = null }).Details(0)!.Nowcast);
    }

    [Fact]
    public void A_stored_fit_gives_the_same_forecast_in_any_order_of_regions()
    {
        RegionHistory[] regions =
            [.. Enumerable.Range(1, 3).Select(k => Simulate(15, _ => 1 + (0.05 * k), 500 * k) with { Code = $"R{k}" })];
        var stored = regions.Reverse().Select(region => JsonSerializer.Serialize(SeriesFit.Of(Disease, VintageOf(region), region)));
        var reversed = new SeriesForecaster(Disease, [.. stored.Select(json => JsonSerializer.Deserialize<SeriesFit>(json))]);
        var fromStored = reversed.Forecast(VintageOf([.. regions.Reverse()]), 4)[2]!;
        Assert.Equal(Analyse(regions).Forecasts[0]!.Horizons[3].Quantiles, fromStored.Horizons[3].Quantiles);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(60)]
    public void Only_zeros_give_a_forecast_of_next_to_nothing(int weeks)
    {
        var forecast = Analyse(new RegionHistory("A", Population, [.. new double[weeks]])).Forecasts[0]!.Horizons[3];
        Assert.InRange(forecast.At(0.5), 0, 1);
        Assert.InRange(forecast.At(0.95), 0, 10);
    }

    [Fact]
    public void One_backlog_does_not_start_a_wave()
    {
        double?[] values = [.. Simulate(weeks: 30, _ => 1, firstInfections: 3000).Values];
        values[^2] *= 6;
        Assert.InRange(Analyse(new RegionHistory("A", Population, values)).Forecasts[0]!.Horizons[1].At(0.5), 70, 170);
    }

    [Fact]
    public void A_rate_is_forecast_as_its_count_would_be()
    {
        var counts = Simulate(weeks: 15, _ => 1.1, firstInfections: 2000) with { Leading = null };
        var rates = VintageOf(counts with { Values = [.. counts.Values.Select(count => count * 1e5 / Population)] }) with { RatePer = 1e5 };
        var expected = Analyse(counts).Forecasts[0]!.Horizons[3].At(0.5) * 1e5 / Population;
        Assert.Equal(expected, new SeriesForecaster(Disease).Forecast(rates, 4)[0]!.Horizons[3].At(0.5), 1e-3);
    }

    [Fact]
    public void No_history_or_disease_gives_a_number_that_is_not_finite()
    {
        var value = Gen.OneOf(
            Gen.Const(default(double?)), Gen.Const((double?)0), Gen.Double[-5, 20].Nullable(), Gen.Double[0, 1e7].Nullable());
        var cases =
            from periods in Gen.Int[1, 60]
            from values in value.Array[periods]
            from leading in value.Array[periods].Null()
            from population in Gen.OneOf<double?>(null, 100, 1e9)
            from days in Gen.OneOf(1, 7, 30)
            from disease in Gen.OneOf(Disease, new NaturalHistory(0.5, 1), new NaturalHistory(30, 90) { Seasonality = 1 })
            select new SeriesForecaster(disease).Analyse(
                VintageOf(new RegionHistory("A", population, [.. values, 3]) { Leading = leading is null ? null : [.. leading, 3] }) with
                {
                    PeriodDays = days,
                },
                3);

        // The serialiser refuses NaN and infinity.
        cases.Sample(
            analysis => Assert.NotEmpty(JsonSerializer.Serialize(new { analysis.Forecasts, Details = analysis.Details(0) })),
            seed: "0000000000001",
            iter: 300,
            threads: 1);
    }

    private static Vintage VintageOf(params RegionHistory[] regions) => new(new DateOnly(2024, 6, 1), 7, regions);

    private static SeriesAnalysis Analyse(params RegionHistory[] regions) => new SeriesForecaster(Disease).Analyse(VintageOf(regions), 4);

    /// <summary>A plain SEIR model without depletion, in small steps, with Poisson counts of deaths and of cases.</summary>
    private static RegionHistory Simulate(int weeks, Func<double, double> reproduction, double firstInfections)
    {
        const int stepsPerWeek = 70;
        const double step = 7.0 / stepsPerWeek;
        double[] days = [Disease.GenerationDays / 2, Disease.GenerationDays / 2, 5, 4.5, 4.5];
        double[] flows = [.. days.Select(_ => firstInfections)];
        var random = new RandomStream(1);
        var deaths = new double?[weeks];
        var cases = new double?[weeks];
        for (var week = 0; week < weeks; week++)
        {
            var died = 0.0;
            var tested = 0.0;
            for (var k = 0; k < stepsPerWeek; k++)
            {
                var infections = reproduction((7 * week) + (k * step)) * flows[1];
                double[] inflows = [infections, flows[0], infections, flows[2], flows[3]];
                flows = [.. flows.Select((flow, stage) => flow + (step * (inflows[stage] - flow) / days[stage]))];
                tested += step * flows[2];
                died += step * flows[4];
            }

            deaths[week] = random.Poisson(0.005 * died);
            cases[week] = random.Poisson(0.3 * tested);
        }

        return new RegionHistory("A", Population, deaths) { Leading = cases };
    }
}
