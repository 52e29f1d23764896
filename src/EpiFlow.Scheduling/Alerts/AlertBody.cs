using System.Text.Json;
using System.Text.Json.Nodes;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Scheduling.Alerts;

/// <summary>
/// Writes an alert in each receiver's form, such that text from a file can neither mention anyone nor become a link's markup.
/// </summary>
internal static class AlertBody
{
    private const int JsonFormat = 1;

    /// <summary>
    /// Teams refuses a message of over 28 KB, and Google Chat one of over 32,000 bytes. This is within both in any script.
    /// </summary>
    private const int MaxChatLength = 3500;

    public static string Of(Alert alert, WebhookFormat format)
    {
        var message = alert.Message is { Length: > MaxChatLength } ? $"{alert.Message[..MaxChatLength]}..." : alert.Message ?? "";
        var body = format switch
        {
            WebhookFormat.Slack => new JsonObject { ["text"] = SlackText($"{alert.Headline} {message}"), ["mrkdwn"] = false },
            WebhookFormat.Teams => TeamsCard(alert.Headline, message),
            WebhookFormat.GoogleChat => new JsonObject { ["text"] = $"{ChatText(alert.Headline)}\n```\n{ChatText(message)}\n```" },
            _ => OwnFields(alert),
        };
        return body.ToJsonString(StoredJson.Compact);
    }

    /// <summary>Slack and services that imitate it show the field <c>text</c>, so that is escaped in their way.</summary>
    private static JsonNode OwnFields(Alert alert) => JsonSerializer.SerializeToNode(
        new
        {
            Format = JsonFormat,
            Text = SlackText($"{alert.Headline} {alert.Message}"),
            Pipeline = alert.Task?.Name,
            alert.Task?.Command,
            alert.Started,
            alert.Outcome,
            alert.Run,
            alert.Message,
            Node = Environment.MachineName,
            alert.Kind,
        },
        StoredJson.Compact)!;

    /// <summary>These three are Slack's only control characters.</summary>
    private static string SlackText(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    /// <summary>Google Chat has no escapes, so the brackets of a mention, and the mark that would end a code block, are replaced.</summary>
    private static string ChatText(string text) => text.Replace('<', '‹').Replace('>', '›').Replace('`', '\'');

    /// <summary>
    /// An Adaptive Card. Its text is in <c>TextRun</c> elements, which unlike a <c>TextBlock</c> are not read as Markdown.
    /// </summary>
    private static JsonObject TeamsCard(string headline, string message)
    {
        var card = new JsonObject
        {
            ["$schema"] = "http://adaptivecards.io/schemas/adaptive-card.json",
            ["type"] = "AdaptiveCard",
            ["version"] = "1.2",
            ["body"] = new JsonArray(Paragraph(headline, "bolder"), Paragraph(message, "default")),
        };
        var attachment = new JsonObject
        {
            ["contentType"] = "application/vnd.microsoft.card.adaptive",
            ["contentUrl"] = null,
            ["content"] = card,
        };
        return new JsonObject { ["type"] = "message", ["attachments"] = new JsonArray(attachment) };

        static JsonObject Paragraph(string text, string weight) => new()
        {
            ["type"] = "RichTextBlock",
            ["inlines"] = new JsonArray(new JsonObject { ["type"] = "TextRun", ["text"] = text, ["weight"] = weight }),
        };
    }
}
