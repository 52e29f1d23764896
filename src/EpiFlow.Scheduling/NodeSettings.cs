namespace EpiFlow.Scheduling;

/// <summary>One scheduler's folders, threads and connections. It is a class, so that printing it shows no secret.</summary>
internal sealed class NodeSettings
{
    public static readonly TimeSpan DefaultNodeTimeout = TimeSpan.FromSeconds(30);

    public required string PipelinesFolder { get; init; }

    public required string InputFolder { get; init; }

    public required string OutputFolder { get; init; }

    public required int Threads { get; init; }

    public required TimeProvider Time { get; init; }

    /// <summary>The connection string of a cluster's database; null for a machine on its own.</summary>
    public string? Postgres { get; init; }

    /// <summary>How long a node may be silent before the others take over its work.</summary>
    public TimeSpan NodeTimeout { get; init; } = DefaultNodeTimeout;

    public Uri? FailureWebhook { get; init; }

    public bool IsClustered => Postgres is not null;
}
