namespace EpiFlow.Scheduling;

/// <summary>The shapes of JSON that receivers accept.</summary>
internal enum WebhookFormat
{
    /// <summary>EpiFlow's own fields, for a script.</summary>
    Json,
    Slack,
    Teams,
    GoogleChat,
}

/// <summary>Where alerts are posted, and in what form. It is a class, so that printing it does not show the address, a secret.</summary>
internal sealed class Webhook(Uri address, WebhookFormat? format)
{
    private static readonly (string Domain, WebhookFormat Format)[] Services =
    [
        ("hooks.slack.com", WebhookFormat.Slack),
        ("chat.googleapis.com", WebhookFormat.GoogleChat),
        ("webhook.office.com", WebhookFormat.Teams),
    ];

    public Uri Address => address;

    /// <summary>
    /// As given, or else by the host. Teams' workflows share their hosts with any other Power Automate flow, which may rely on
    /// EpiFlow's own fields, so their format must be given.
    /// </summary>
    public WebhookFormat Format { get; } = format ?? Services
        .FirstOrDefault(service => $".{address.Host}".EndsWith($".{service.Domain}", StringComparison.OrdinalIgnoreCase)).Format;
}
