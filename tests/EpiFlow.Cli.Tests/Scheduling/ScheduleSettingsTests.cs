using EpiFlow.Cli.Tests.Support;
using EpiFlow.Scheduling;

namespace EpiFlow.Cli.Tests.Scheduling;

public sealed class ScheduleSettingsTests : IDisposable
{
    private readonly TinyStudy _study = new();

    [Fact]
    public void The_shipped_settings_schedule_the_demo()
    {
        File.Copy(Repository.File("appsettings.json"), _study.Folder.File("appsettings.json"));
        Assert.Matches("demo .* 2031-01-02 02:30:00 UTC", _study.InvokeAt("2031-01-01 12:00", "schedule", "--dry-run").Expect(0).Output);
    }

    /// <summary>1 January 2031 is a Wednesday. Crontab counts weekdays from 0 and Quartz from 1.</summary>
    [Theory]
    [InlineData("30 2 * * *", "2031-01-02 02:30:00")]
    [InlineData(" 0  6 * * 1 ", "2031-01-06 06:00:00")]
    [InlineData("0 6 * * 0", "2031-01-05 06:00:00")]
    [InlineData("0 6 * * 7", "2031-01-05 06:00:00")]
    [InlineData("0 6 20 * fri", "2031-01-03 06:00:00")]
    [InlineData("*/20 13-15 * * 1-5", "2031-01-01 13:00:00")]
    [InlineData("15 0 6 ? * 1", "2031-01-05 06:00:15")]
    [InlineData("0 30 2 * * *", "2031-01-02 02:30:00")]
    [InlineData("0 0 6 L * ? 2032", "2032-01-31 06:00:00")]
    [InlineData("@daily", "2031-01-02 00:00:00")]
    public void Lines_of_crontab_and_of_Quartz_are_read(string cron, string next)
    {
        _study.Schedule($$"""{"pipeline": "tiny", "cron": "{{cron}}"}""");
        Assert.Contains(next, _study.InvokeAt("2031-01-01 12:00", "schedule", "--dry-run").Expect(0).Output);
    }

    [Theory]
    [InlineData("Europe/London", "30 1 * * *")]
    [InlineData("Europe/London", "0 1 * * *")]
    [InlineData("Europe/Berlin", "0 30 2 * * ?")]
    [InlineData("America/New_York", "30 1 * * *")]
    [InlineData("America/New_York", "0 2 * * *")]
    [InlineData("America/Santiago", "@daily")]
    [InlineData("America/Santiago", "30 23 * * *")]
    [InlineData("Australia/Lord_Howe", "15 2 * * *")]
    public void Clock_changes_neither_skip_nor_double_a_night(string zone, string cron)
    {
        var (task, time) = (new ScheduledTask("tiny", "tiny", cron, zone), new DateTimeOffset(2031, 1, 1, 0, 0, 0, TimeSpan.Zero));
        var nights = Enumerable.Range(0, 366)
            .Select(_ => time = CronLine.Next(task, time)!.Value)
            .Select(firing => DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeBySystemTimeZoneId(firing, zone).Date))
            .ToList();
        Assert.Equal(Enumerable.Range(0, 366).Select(nights[0].AddDays), nights);
    }

    [Theory]
    [InlineData("", "", "nothing is scheduled")]
    [InlineData("\"tiny\"", "", "takes a list, such as")]
    [InlineData("""{"Pipeline": "tiny"}""", "", "'Schedules:0:Cron' is missing; it takes a cron line")]
    [InlineData("""{"Cron": "@daily"}""", "", "'Schedules:0:Pipeline' is missing")]
    [InlineData("""{"Pipeline": "tinny", "Cron": "@daily"}""", "", "Did you mean 'tiny'?")]
    [InlineData("""{"Pipeline": "tiny", "Cron": "@daily", "Timezon": "UTC"}""", "", "Did you mean 'TimeZone'?")]
    [InlineData("""{"Pipeline": "tiny", "Cron": "@daily", "TimeZone": "Europe/Londres"}""", "", "such as Europe/London")]
    [InlineData("""{"Pipeline": "tiny", "Cron": "@daily", "Fetch": "sometimes"}""", "", "expected true or false")]
    [InlineData("""{"Pipeline": "tiny", "Cron": "@daily", "Command": "back-tset"}""", "", "Did you mean 'backtest'?")]
    [InlineData("""{"Pipeline": "tiny", "Cron": "@daily", "MaxAgeHours": 0}""", "", "a number above 0")]
    [InlineData("""{"Pipeline": "tiny", "Cron": "02:30"}""", "", "needs five fields")]
    [InlineData("""{"Pipeline": "tiny", "Cron": "0 25 * * *"}""", "", "is not a cron line")]
    [InlineData("""{"Pipeline": "tiny", "Cron": "0 0 30 2 *"}""", "", "never fires")]
    [InlineData(ScheduledStudy.Nightly + "," + ScheduledStudy.Nightly, "", "listed twice")]
    [InlineData(ScheduledStudy.Nightly, "\"FailureWebhook\": \"hooks/swordfish\"", "starts with https://")]
    [InlineData(ScheduledStudy.Nightly, "\"Postgres\": \"postgres://me:swordfish@localhost/db\"", "each as key=value")]
    [InlineData(ScheduledStudy.Nightly, "\"Postgres\": \"Host=localhost;Pasword=swordfish\"", "each as key=value")]
    [InlineData(ScheduledStudy.Nightly, "\"LogFormat\": \"xml\"", "json, text")]
    public void A_mistake_is_named_before_anything_starts_and_shows_no_secret(string schedules, string others, string message)
    {
        _study.Schedule(schedules, others);
        var errors = _study.Invoke(["schedule"]).Expect(2).Errors;
        Assert.Contains("appsettings.json", errors);
        Assert.Contains(message, errors);
        Assert.DoesNotContain("swordfish", errors);
        Assert.False(Directory.Exists(_study.Folder.File("output")));
    }

    [Fact]
    public async Task An_environment_variable_overrides_one_key_of_a_schedule()
    {
        _study.Schedule(ScheduledStudy.Nightly);
        await using var scheduler = RunningScheduler.Spawn(_study.Folder.Path, [], ("EpiFlow__Schedules__0__Cron", "0 0 0 1 1 ? 2098"));
        Assert.Equal("2098-01-01T00:00:00+00:00", $"{(await scheduler.Until("scheduled"))["next_firing"]}");
    }

    public void Dispose() => _study.Dispose();
}
