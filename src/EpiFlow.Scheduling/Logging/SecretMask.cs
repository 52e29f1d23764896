using EpiFlow.Pipelines;

namespace EpiFlow.Scheduling.Logging;

/// <summary>Hides what looks like a secret, and the scheduler's own secrets by their values, whatever a library says of them.</summary>
internal sealed class SecretMask(string? password, IEnumerable<Webhook> webhooks)
{
    /// <summary>Hiding a shorter value wherever it occurs would garble the text, and give the value away by doing so.</summary>
    private const int MinLength = 8;

    private readonly string[] _known =
    [
        .. webhooks.SelectMany(webhook => new[] { webhook.Address.OriginalString, webhook.Address.PathAndQuery })
            .Append(password ?? "")
            .Where(text => text.Length >= MinLength),
    ];

    public string Apply(string text) => Secrets.Redact(text, _known);
}
