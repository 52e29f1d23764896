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

    [JsonIgnore]
    public string Position { get; init; } = "";

    public static WindowSettings Read(Setting window)
    {
        var (start, periods) = (window.Only("start", "periods")["start"], window["periods"]);
        var isNumber = start.AsNumber() is not null;
        var day = isNumber ? CountTable.DayZero.AddDays(start.Integer(min: -MaxDays, max: MaxDays)) : start.IfGiven()?.Date();
        return day?.Year is < FirstYear or > LastYear
            ? throw start.Expected($"a date between the years {FirstYear} and {LastYear}")
            : new WindowSettings(day, periods.IfGiven()?.Integer(min: 1, max: MaxDays))
            {
                Dated = start.Exists && !isNumber,
                Position = window.Position,
            };
    }
}
