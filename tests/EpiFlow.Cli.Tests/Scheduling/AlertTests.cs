using System.Text.Json.Nodes;
using EpiFlow.Cli.Tests.Support;
using EpiFlow.Scheduling;
using EpiFlow.Scheduling.Alerts;

namespace EpiFlow.Cli.Tests.Scheduling;

public sealed class AlertTests : IDisposable
{
    private const string Quoted = "line 2: '<!channel> & <users/all> ``` [see](here)' is not a number.";

    private static readonly Alert Failure = new(AlertKind.Failure, "EpiFlow: tiny failed.", Quoted);

    private readonly TinyStudy _study = new();
    private readonly Publisher _site = new();

    public void Dispose()
    {
        _site.Dispose();
        _study.Dispose();
    }

    [Theory]
    [InlineData("Slack")]
    [InlineData("Json")]
    public void The_text_that_Slack_shows_has_its_control_characters_escaped(string format) =>
        Assert.StartsWith(
            "EpiFlow: tiny failed. line 2: '&lt;!channel&gt; &amp; &lt;", $"{Body(Enum.Parse<WebhookFormat>(format))["text"]}");

    [Fact]
    public void A_script_gets_the_message_as_it_is_and_every_field_of_the_first_release()
    {
        var body = Body(WebhookFormat.Json);
        Assert.Equal(Quoted, $"{body["message"]}");
        string[] fields = ["format", "text", "pipeline", "command", "started", "outcome", "run", "message", "node", "kind"];
        Assert.Equal(fields, body.Select(field => field.Key));
    }

    [Fact]
    public void Google_Chat_gets_only_text_in_which_nothing_can_mention_anyone_or_leave_its_block()
    {
        var (field, text) = Assert.Single(Body(WebhookFormat.GoogleChat));
        Assert.Equal("text", field);
        Assert.Matches("^EpiFlow: tiny failed.\n```\n[^<>`]*users/all[^<>`]*\n```$", $"{text}");
    }

    [Fact]
    public void Teams_gets_an_attached_card_whose_text_is_not_read_as_Markdown()
    {
        var body = Body(WebhookFormat.Teams);
        var attachment = Assert.Single(body["attachments"]!.AsArray())!;
        Assert.Equal(("message", "application/vnd.microsoft.card.adaptive"), ($"{body["type"]}", $"{attachment["contentType"]}"));
        var runs = attachment["content"]!["body"]!.AsArray().Select(block => block!["inlines"]![0]).ToList();
        Assert.Equal(["TextRun", "TextRun"], runs.Field("type"));
        Assert.Equal([Failure.Headline, Quoted], runs.Field("text"));
    }

    [Fact]
    public void A_long_message_is_cut_to_what_the_chat_services_take() =>
        Assert.InRange(AlertBody.Of(Failure with { Message = new string('x', 100_000) }, WebhookFormat.Teams).Length, 3000, 5000);

    [Theory]
    [InlineData("https://hooks.slack.com/services/T/B/x", "Slack")]
    [InlineData("https://chat.googleapis.com/v1/spaces/A/messages", "GoogleChat")]
    [InlineData("https://example.webhook.office.com/webhookb2/x", "Teams")]
    [InlineData("https://hooks.slack.com.example.org/x", "Json")]
    public void A_format_that_is_not_given_follows_from_the_host(string address, string format) =>
        Assert.Equal(format, new Webhook(new Uri(address), format: null).Format.ToString());

    [Fact]
    public void The_test_alert_goes_to_each_webhook_in_its_form_and_a_refusal_is_an_error_without_the_secret()
    {
        _site.Publish("hooks/swordfish", "ok");
        var failures = $"\"FailureWebhook\": \"{_site.Address("hooks/swordfish")}\", \"FailureWebhookFormat\": \"teams\"";
        _study.Schedule("", failures);
        Assert.Contains("FailureWebhook on 127.0.0.1 accepted the test, sent as Teams", _study.Invoke(["test-alert"]).Expect(0).Output);
        Assert.Contains("attachments", Assert.Single(_site.Requests).Body);

        _study.Schedule("", $"{failures}, \"ForecastWebhook\": \"{_site.Address("hooks/marlin")}\"");
        var errors = _study.Invoke(["test-alert"]).Expect(1).Errors;
        Assert.Matches("ForecastWebhook on 127.0.0.1 did not take the test.*404", errors);
        Assert.DoesNotContain("marlin", errors);
    }

    private static JsonObject Body(WebhookFormat format) => JsonNode.Parse(AlertBody.Of(Failure, format))!.AsObject();
}
