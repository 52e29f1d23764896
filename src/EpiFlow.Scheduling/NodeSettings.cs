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

    /// <summary>Hears of failed runs, and of problems in those that succeed.</summary>
    public Webhook? FailureWebhook { get; init; }

    /// <summary>Hears of each new forecast.</summary>
    public Webhook? ForecastWebhook { get; init; }

    public IEnumerable<Webhook> Webhooks => new[] { FailureWebhook, ForecastWebhook }.OfType<Webhook>();

    public bool IsClustered => Postgres is not null;
}
