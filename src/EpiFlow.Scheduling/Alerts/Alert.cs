using EpiFlow.Pipelines.Runs.History;

namespace EpiFlow.Scheduling.Alerts;

internal enum AlertKind
{
    /// <summary>A run failed or did not converge.</summary>
    Failure,

    /// <summary>A run succeeded, but a count was set aside, a source is late or a region has no forecast.</summary>
    Attention,
    Forecast,
    Test,
}

/// <summary>One message for a webhook.</summary>
/// <param name="Headline">A short sentence, which quotes no input file.</param>
/// <param name="Message">The details, which may.</param>
internal sealed record Alert(AlertKind Kind, string Headline, string? Message)
{
    /// <summary>Null for a test, as are the members that follow.</summary>
    public ScheduledTask? Task { get; init; }

    public DateTimeOffset? Started { get; init; }

    public Outcome? Outcome { get; init; }

    public string? Run { get; init; }

    public static Alert Test { get; } =
        new(AlertKind.Test, "EpiFlow: this is a test.", $"Alerts from {Environment.MachineName} arrive here. Nothing is wrong.");
}
