using EpiFlow.Cli.Tests.Support;
using static System.FormattableString;

namespace EpiFlow.Cli.Tests.Regions;

/// <summary>The ready-made model, the ensemble and the rolling window in a pipeline without regions.</summary>
public sealed class OnePlaceTests : IDisposable
{
    private const string Pipeline = """
        sources: {counts: {kind: counts, file: counts.csv}}
        observations: {admissions: {source: counts}}
        disease: {generation_time: 3, delay: 7}
        """;

    private readonly TemporaryFolder _folder = new();

    public OnePlaceTests() => _folder.Write("pipelines/place.yaml", Pipeline);

    [Theory]
    [InlineData(2)]
    [InlineData(60)]
    public void A_generation_time_and_a_delay_are_enough_however_short_the_history(int weeks)
    {
        WriteCounts("date,admissions", weeks, week => [Invariant($"{RegionalStudy.EndOf(week):O},{RegionalStudy.Count(0, week)}")]);
        var next = Forecast().First(row => row["variant"] == "ensemble");
        Assert.Equal(Invariant($"{RegionalStudy.EndOf(weeks):O}"), next["period_end"]);
        Assert.InRange(RegionalStudy.Count(0, weeks), next.Number("q05"), next.Number("q95"));
        Assert.DoesNotContain("region", next.Keys);
    }

    [Fact]
    public void Age_groups_each_get_a_forecast_beside_their_total()
    {
        WriteCounts("date,age,admissions", 40, week =>
        [
            Invariant($"{RegionalStudy.EndOf(week):O},0-64,{RegionalStudy.Count(3, week)}"),
            Invariant($"{RegionalStudy.EndOf(week):O},65+,{RegionalStudy.Count(0, week)}"),
        ]);
        var next = Forecast("--set", "cohorts.sizes={0-64: 4000000, 65+: 1000000}")
            .Where(row => row["variant"] == "ensemble" && row["period_end"] == Invariant($"{RegionalStudy.EndOf(40):O}"))
            .ToDictionary(row => row["cohort"], row => row.Number("q50"));
        Assert.Equal(4, next["65+"] / next["0-64"], 1.0);
        Assert.Equal(1, (next["0-64"] + next["65+"]) / next["all"], 0.15);
    }

    [Fact]
    public void Daily_counts_are_added_up_to_weeks_that_end_on_the_newest_day()
    {
        WriteCounts("date,admissions", 101, day => [Invariant($"{RegionalStudy.EndOf(0).AddDays(day):O},{20 + (day % 7) + (day % 3)}")]);
        var next = Forecast("--set", "observations.admissions.period=7").First(row => row["variant"] == "ensemble");
        Assert.Equal(Invariant($"{RegionalStudy.EndOf(0).AddDays(107):O}"), next["period_end"]);
        Assert.InRange(7 * 24, next.Number("q05"), next.Number("q95"));
    }

    [Fact]
    public void The_window_rolls_forward_with_the_data()
    {
        WriteCounts("date,admissions", 30, week => [Invariant($"{RegionalStudy.EndOf(week):O},{RegionalStudy.Count(0, week)}")]);
        Forecast("--set", "window.last=8");
        var fitted = CsvRows.Read(_folder.File("output/place/latest/observations.csv")).Where(row => row["fitted"] == "true");
        Assert.Equal(
            Enumerable.Range(22, 8).Select(week => Invariant($"{RegionalStudy.EndOf(week):O}")), fitted.Select(row => row["period_end"]));
    }

    [Fact]
    public void A_model_of_ones_own_gains_an_ensemble_only_when_asked_and_without_a_refit()
    {
        using var study = new TinyStudy();
        study.Run().Expect(0);
        Assert.Equal(["average", "fast", "slow"], Variants());
        Assert.Equal(["ensemble", "publish"], study.Run("--set", "ensemble=true", "--promote").Expect(0).Ran);
        Assert.Equal(["average", "fast", "slow", "ensemble", "pooled"], Variants());

        IEnumerable<string> Variants() => CsvRows.Read(study.Output("latest/forecast.csv")).Select(row => row["variant"]).Distinct();
    }

    public void Dispose() => _folder.Dispose();

    private void WriteCounts(string header, int periods, Func<int, string[]> rows) =>
        _folder.Write("input/place/counts.csv", string.Join('\n', Enumerable.Range(0, periods).SelectMany(rows).Prepend(header)) + "\n");

    private List<Dictionary<string, string>> Forecast(params string[] options)
    {
        Invocation.In(_folder, ["run", "place", .. options]).Expect(0);
        return CsvRows.Read(_folder.File("output/place/latest/forecast.csv"));
    }
}
