namespace EpiFlow.Cli.Hosting;

/// <summary>What scripts and schedulers learn from a command.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int Unexpected = 1;
    public const int WrongSettings = 2;
    public const int UnusableInput = 3;
    public const int NotConverged = 4;
    public const int Unhealthy = 5;
    public const int Cancelled = 130;
}
