using System.Text.Json.Serialization;

namespace EpiFlow.Forecasts.Results;

/// <summary>An observation beside the model at the mode.</summary>
/// <param name="Series">The series' name.</param>
/// <param name="Row">The label of the filter's row.</param>
/// <param name="Day">The period's end.</param>
/// <param name="Observed">The datum.</param>
/// <param name="Mean">The value on the mean path.</param>
/// <param name="Sd">The model's standard deviation about that mean.</param>
/// <param name="Residual">How many standard deviations the datum lies from what the model expected, given the earlier data.</param>
internal sealed record FittedValue(string Series, string Row, double Day, double Observed, double Mean, double Sd, double Residual)
{
    /// <summary>Set by <see cref="Dated"/>.</summary>
    [JsonIgnore]
    public DateOnly PeriodEnd { get; init; }

    /// <summary>The same value with its date, where day 0 is <paramref name="start"/>.</summary>
    public FittedValue Dated(DateOnly start) => this with { PeriodEnd = start.AtDay(Day) };
}
