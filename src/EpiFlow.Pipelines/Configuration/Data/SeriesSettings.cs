using System.Text.Json.Serialization;
using EpiFlow.Models.Observations;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration.Data;

/// <summary>One series of observations: its source, and the classes of the model that it counts.</summary>
internal sealed record SeriesSettings(string Name, string Source, SeriesKind Kind, IReadOnlyList<string> Classes, string Label)
{
    /// <summary>For arrivals, counts only those who come from these classes.</summary>
    public IReadOnlyList<string> From { get; init; } = [];

    /// <summary>The days in an observation, where the source's periods are to be put together.</summary>
    public int? Period { get; init; }

    /// <summary>For a rate, the people that it refers to: 100,000, or 100 for a percentage. Null for counts.</summary>
    public double? Per { get; init; }

    public Subtraction? Subtract { get; init; }

    public IncompleteSettings? Incomplete { get; init; }

    /// <summary>The days on which nothing is registered.</summary>
    public IReadOnlyList<DateOnly> Holidays { get; init; } = [];

    [JsonIgnore]
    public string Position { get; init; } = "";

    /// <summary>What formulas call a series' value for the period that ends on day 0.</summary>
    public static string AtStartName(string series) => $"{series}_at_start";

    public static SeriesSettings Read(
        string name, Setting series, IReadOnlyList<SourceSettings> sources, CohortSettings cohorts, bool isReadyMade)
    {
        series.Only("source", "arrivals", "level", "from", "period", "subtract", "incomplete", "holidays", "label", "per");
        if (isReadyMade && series.Entries.FirstOrDefault(entry => entry.Name is "arrivals" or "level" or "from").Value is { } classes)
        {
            throw classes.Error("the ready-made model has no classes to name: it counts new outcomes. Remove this, or write a 'model'.");
        }

        var arrivals = isReadyMade ? [name] : series["arrivals"].Texts();
        var level = series["level"].Texts();
        if ((arrivals.Count > 0) == (level.Count > 0))
        {
            throw series.Error("name the classes that it counts, under either 'arrivals' or 'level'.");
        }

        if (level.Count > 0 && series["from"].Exists)
        {
            throw series["from"].Error("only 'arrivals' come from a class; a 'level' counts everyone in it.");
        }

        if (series["incomplete"].Exists && series["period"].Exists)
        {
            throw series["incomplete"].Error(
                "it counts the source's own periods, so it cannot be used with 'period'. Remove one of the two.");
        }

        var source = SourceSettings.Reference(series["source"], sources, SourceSettings.Series);
        var label = series["label"].Text(InWords(name));
        var subtract = series["subtract"].Only("source", "from");
        return new SeriesSettings(name, source, level.Count > 0 ? SeriesKind.Level : SeriesKind.Arrivals, [.. arrivals, .. level], label)
        {
            From = series["from"].Texts(),
            Per = series["per"].IfGiven()?.NumberAbove(0),
            Period = series["period"].IfGiven()?.Integer(min: 1, max: SourceSettings.MaxPeriodDays),
            Subtract = subtract.Exists
                ? new(SourceSettings.Reference(subtract["source"], sources, SourceSettings.Series),
                    subtract["from"].OneOf(cohorts.Names, "cohort"))
                : null,
            Incomplete = IncompleteSettings.Read(series["incomplete"]),
            Holidays = [.. series["holidays"].Items.Select(day => day.Date()).Distinct().Order()],
            Position = series.Position,
        };
    }

    private static string InWords(string name) =>
        (name is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : name).Replace('_', ' ');
}

/// <summary>A source whose counts come off one cohort, for people whom the model leaves out.</summary>
internal sealed record Subtraction(string Source, string From);
