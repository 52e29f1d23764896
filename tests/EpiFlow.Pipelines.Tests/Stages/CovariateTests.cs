using EpiFlow.Ingest;

namespace EpiFlow.Pipelines.Tests.Stages;

/// <summary>People flow in at the rate of a covariate or a schedule, so that their number after a week is its exact integral.</summary>
public sealed class CovariateTests : IDisposable
{
    private const string Sparse = "date,births\n2024-01-08,10\n2024-01-11,40\n2024-01-14,100\n";

    // 7 January 2024 is a Sunday.
    private readonly ModelFolder _folder = new("""
        sources:
          city: {kind: covariates, file: city.csv}
        cohorts: {sizes: {0-14: 100, 15-64: 100, 65+: 100}}
        window: {start: 2024-01-07, periods: 1}
        model:
          classes: [S, B]
          formulas: {inflow: city_births}
          transitions: [{to: B, rate: inflow}]
          initial: {rest: S}
        """);

    public CovariateTests() => _folder.Write("city.csv", Daily("date,Births,note", day => $"{1 << day},fine"));

    [Fact]
    public void Each_value_holds_for_the_day_that_ends_on_its_date()
    {
        Assert.Equal(2 + 4 + 8 + 16 + 32 + 64 + 128, _folder.Final("B")[0], 1e-9);
        Assert.Empty(_folder.Observe().Warnings);
    }

    [Theory]
    [InlineData("dates_mark=start", (3 * 10) + (3 * 40) + 100)]
    [InlineData("dates_mark=end", 10 + (3 * 40) + (3 * 100))]
    [InlineData("interpolate=linear", 10 + (3 * 25) + (3 * 70))]
    public void A_setting_says_what_holds_between_dates(string setting, double total)
    {
        _folder.Write("city.csv", Sparse);
        Assert.Equal(total, _folder.Final("B", $"sources.city.{setting}")[0], 0.05);
    }

    [Fact]
    public void Smoothing_is_a_centred_mean() =>
        Assert.Equal((4 + 8 + 16) / 3.0, _folder.Observe("sources.city.smooth=3").Covariates["city_births"].At(3), 1e-12);

    [Theory]
    [InlineData("date,age,births\n2024-01-08,0-14,1\n2024-01-08,15+,2\n")]
    [InlineData("date,births[0-14],births[15-64],births[65+]\n2024-01-08,1,2,2\n")]
    public void A_cohort_takes_the_values_under_its_name_or_of_a_band_that_holds_it(string table)
    {
        _folder.Write("city.csv", table);
        Assert.Equal([7, 14, 14], _folder.Final("B"), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Contains("is held level", _folder.Observe().Warnings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("filters={location: B}")]
    [InlineData("region=B")]
    public void Rows_can_be_chosen(string setting)
    {
        _folder.Write("city.csv", "date,location,births\n2024-01-08,A,1\n2024-01-08,B,3\n");
        Assert.Equal(21, _folder.Final("B", $"sources.city.{setting}")[0], 1e-9);
    }

    [Fact]
    public void An_earlier_run_sees_later_values_only_if_they_were_known_ahead()
    {
        _folder.AsOf = new DateOnly(2024, 1, 10);
        Assert.Equal(8, _folder.Observe().Covariates["city_births"].At(7));
        Assert.Equal(128, _folder.Observe("sources.city.known_ahead=true").Covariates["city_births"].At(7));
    }

    [Theory]
    [InlineData(Sparse, "up to 3 days between values")]
    [InlineData("date,births\n2024-01-08,1\n2024-01-08,2\n", "given twice")]
    [InlineData("date,births\n2024-01-08,1\n2024-01-09,many\n", "expected a number")]
    [InlineData("date,age,births\n2024-01-08,0-14,1\n2024-01-08,15-44,2\n", "no values for the cohort 15-64")]
    [InlineData("when,births\n2024-01-08,1\n", "columns.date")]
    [InlineData("day,births\n1,1\n", "day numbers")]
    public void A_table_that_leaves_something_open_is_refused(string table, string message)
    {
        _folder.Write("city.csv", table);
        Assert.Contains(message, Assert.Throws<InputException>(() => _folder.Observe()).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{weekly: mon..fri}", 5)]
    [InlineData("{weekly: {sat..sun: 0.5, Monday: 3}, otherwise: 1}", 8)]
    [InlineData("{yearly: [12-20..01-09, 01-14]}", 3)]
    [InlineData("{every: 3, days: [1]}", 3)]
    public void A_schedule_follows_the_calendar(string schedule, double total) =>
        Assert.Equal(total, _folder.Final("B", $"model.schedules.open={schedule}", "model.formulas.inflow=open")[0], 1e-9);

    [Fact]
    public void A_yearly_schedule_keeps_its_dates_over_leap_years()
    {
        var input = _folder.Read("model.schedules.open={yearly: 03-01}", "model.formulas.inflow=open").Definition.Inputs["open"];
        var dates = Enumerable.Range(0, 3650).Where(day => input.At(day) == 1).Select(new DateOnly(2024, 1, 7).AddDays);
        Assert.Equal(Enumerable.Range(2024, 10).Select(year => new DateOnly(year, 3, 1)), dates);
    }

    [Theory]
    [InlineData("{weekly: [mon..fri, wed]}", "overlaps")]
    [InlineData("{yearly: 25-12}", "a month and day")]
    [InlineData("{days: 1}", "together with 'every'")]
    public void A_schedule_that_cannot_be_read_is_refused(string schedule, string message)
    {
        var error = Assert.Throws<PipelineException>(() => _folder.Read($"model.schedules.open={schedule}"));
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private static string Daily(string header, Func<int, string> values) =>
        $"{header}\n{string.Concat(Enumerable.Range(0, 8).Select(day => $"2024-01-{7 + day:00},{values(day)}\n"))}";
}
