using EpiFlow.Pipelines;
using EpiFlow.Pipelines.Configuration.Yaml;
using Quartz;

namespace EpiFlow.Scheduling;

/// <summary>
/// Reads crontab's five fields, Quartz's six or seven, or a word such as <c>@daily</c>. A time that the clocks skip fires as they
/// change, and one that they repeat fires the first time only.
/// </summary>
internal static class CronLine
{
    public static CronExpression Of(ScheduledTask task) => Parse(task.Cron).WithTimeZone(TimeZones.FindById(task.TimeZone));

    public static DateTimeOffset? Next(ScheduledTask task, DateTimeOffset after) => Of(task).GetNextValidTimeAfter(after);

    /// <exception cref="PipelineException">The line cannot be read or never fires, or the zone is unknown.</exception>
    public static void Check(Setting cron, Setting zone, DateTimeOffset now)
    {
        try
        {
            TimeZones.FindById(zone.Text("UTC"));
        }
        catch (Exception error) when (error is TimeZoneNotFoundException or InvalidTimeZoneException)
        {
            throw zone.Error($"this machine knows no time zone '{zone.Scalar}'. Use a name from the tz database, such as Europe/London.");
        }

        const string Remedy = "Write minute, hour, day, month and weekday, such as '30 2 * * *' for 02:30 each day.";
        try
        {
            _ = Parse(cron.Text()).GetNextValidTimeAfter(now) ?? throw cron.Error($"'{cron.Scalar}' never fires after today. {Remedy}");
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            throw cron.Error($"'{cron.Scalar}' is not a cron line ({error.Message.TrimEnd('.')}). {Remedy}");
        }
    }

    private static CronExpression Parse(string line)
    {
        var fields = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return fields is [['@', ..]] or { Length: >= 5 and <= 7 }
            ? CronExpression.Parse(string.Join(' ', fields), fields.Length == 5 ? CronFormat.Unix : CronFormat.Quartz)
            : throw new FormatException("it needs five fields, or Quartz's six or seven");
    }
}
