using System.Text.Json.Serialization;

namespace EpiFlow.Models.Definition;

/// <summary>
/// A known function of time: daily values from <paramref name="FirstDay"/>. By default they are joined by straight lines, and held
/// level beyond both ends.
/// </summary>
internal sealed record InputSeries(double FirstDay, double[] Values)
{
    /// <summary>Each value holds for the whole of the day that ends on its day number.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsStepwise { get; init; }

    /// <summary>The values repeat for ever, both ways. Such a series is stepwise.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsPeriodic { get; init; }

    /// <summary>A series for each cohort, where they differ. This one then has no values of its own.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<InputSeries>? ByCohort { get; init; }

    public static InputSeries OfCohorts(IReadOnlyList<InputSeries> series) =>
        series.Count == 1 ? series[0] : new InputSeries(0, []) { ByCohort = series };

    /// <summary>One series for each cohort, or this one alone where the cohorts share it.</summary>
    public IReadOnlyList<InputSeries> Parts() => ByCohort ?? [this];

    public double At(double day)
    {
        if (IsStepwise)
        {
            var index = (int)Math.Ceiling(day - FirstDay);
            return Values[IsPeriodic ? ((index % Values.Length) + Values.Length) % Values.Length : Math.Clamp(index, 0, Values.Length - 1)];
        }

        var position = Math.Clamp(day - FirstDay, 0, Values.Length - 1);
        var before = (int)position;
        var after = Math.Min(before + 1, Values.Length - 1);
        return Values[before] + ((position - before) * (Values[after] - Values[before]));
    }

    /// <summary>The part from day 0 to a later day.</summary>
    public InputSeries Until(int lastDay) => ByCohort is { } parts
        ? this with { ByCohort = [.. parts.Select(part => part.Until(lastDay))] }
        : new InputSeries(0, [.. Enumerable.Range(0, lastDay + 1).Select(day => At(day))]) { IsStepwise = IsStepwise };

    /// <summary>The whole days after day 0, up to a later one, at whose end the value jumps in any cohort.</summary>
    public IEnumerable<double> Jumps(double lastDay) =>
        from part in Parts()
        where part.IsStepwise
        from day in Enumerable.Range(1, (int)lastDay)
        where part.At(day) != part.At(day + 1)
        select (double)day;
}
