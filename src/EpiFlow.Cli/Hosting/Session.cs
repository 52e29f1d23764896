namespace EpiFlow.Cli.Hosting;

/// <summary>A command's surroundings. Results go to its output; progress and warnings to its errors.</summary>
internal sealed record Session(TextWriter Output, TextWriter Errors)
{
    /// <summary>Whether <see cref="Errors"/> is a terminal that can redraw a line.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Where <c>appsettings.json</c> lies, and its folders start from. Empty for the working folder.</summary>
    public string Home { get; init; } = "";

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public CancellationToken Cancellation { get; init; }

    public void Warn(string message) => Errors.WriteLine($"warning: {message}");

    /// <summary>For a command that has results to show and yet fails. One with none throws.</summary>
    public void Fail(string message) => Errors.WriteLine($"error: {message}");
}
