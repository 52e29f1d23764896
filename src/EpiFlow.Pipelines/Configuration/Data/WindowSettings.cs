using System.Text.Json.Serialization;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration.Data;

/// <param name="Start">Day 0; by default the end of the first series' first period.</param>
/// <param name="Periods">How many periods of the first series are fitted; by default all up to the newest.</param>
internal sealed record WindowSettings(DateOnly? Start, int? Periods)
{
    public const int WeekDays = 7;
    public const int FirstYear = 1500;
    public const int LastYear = 2500;
    public const int MaxDays = 100_000;

    /// <summary>Whether the start was written as a date, and not as a day's number.</summary>
    public bool Dated { get; init; }

    /// <summary>Only this many of the newest periods are fitted, so that the window rolls forward as releases come.</summary>
    public int? Last { get; init; }

    /// <summary>Whether the first period is fitted too, since the model takes no starting state from it.</summary>
    public bool TakesFirstPeriod { get; init; }

    [JsonIgnore]
    public string Position { get; init; } = "";

    public static WindowSettings Read(Setting window)
    {
        var start = window.Only("start", "periods", "last")["start"];
        var periods = window["periods"];
        var isNumber = start.AsNumber() is not null;
        var day = isNumber ? CountTable.DayZero.AddDays(start.Integer(min: -MaxDays, max: MaxDays)) : start.IfGiven()?.Date();
        return day?.Year is < FirstYear or > LastYear
            ? throw start.Expected($"a date between the years {FirstYear} and {LastYear}")
            : new WindowSettings(day, periods.IfGiven()?.Integer(min: 1, max: MaxDays))
            {
                Dated = start.Exists && !isNumber,
                Last = window["last"].IfGiven()?.Integer(min: 1, max: MaxDays),
                Position = window.Position,
            };
    }

    /// <summary>The same window with its start worked out, for the first series' counts in periods of <paramref name="days"/>.</summary>
    public WindowSettings For(CountTable counts, int days)
    {
        var newest = counts.Periods[^1].End;
        var earliest = Start ?? (TakesFirstPeriod ? counts.Periods[0].End.AddDays(-counts.PeriodDays) : counts.Periods[0].End);
        var available = Periods ?? ((newest.DayNumber - earliest.DayNumber) / days);

        // Where days are put together and nothing fixes the weekday, the last period ends on the newest day.
        var endsOnNewestDay = Start is null && Periods is null && (TakesFirstPeriod || Last is not null);
        var start = endsOnNewestDay ? newest.AddDays(-available * days) : earliest;
        var skipped = Math.Max(0, available - (Last ?? available));
        return this with { Start = start.AddDays(days * skipped), Periods = Periods - skipped };
    }
}
