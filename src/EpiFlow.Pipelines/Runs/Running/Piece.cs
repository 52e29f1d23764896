using EpiFlow.Ingest.Values;

namespace EpiFlow.Pipelines.Runs.Running;

/// <summary>
/// Names a piece of work that shares nothing with any other but the output folder, so that any thread or machine can compute it.
/// A part that is left out stands for all of that kind: a piece with only an origin is every region and variant at that origin.
/// </summary>
internal sealed record Piece
{
    /// <summary>The date of the release that a backtest forecasts from.</summary>
    public DateOnly? Origin { get; init; }

    /// <summary>The number of periods in the window, in a study of window lengths.</summary>
    public int? Window { get; init; }

    /// <summary>The region's code.</summary>
    public string? Region { get; init; }

    public string? Variant { get; init; }

    public override string ToString()
    {
        string?[] parts = [Variant, Region, Window is null ? null : $"window of {Window}", Origin is { } day ? Figures.Text(day) : null];
        return string.Join(", ", parts.OfType<string>());
    }
}
