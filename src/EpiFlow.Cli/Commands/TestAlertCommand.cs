using EpiFlow.Cli.Hosting;
using EpiFlow.Scheduling.Alerts;
using EpiFlow.Scheduling.Logging;

namespace EpiFlow.Cli.Commands;

internal sealed class TestAlertCommand : DocumentedCommand
{
    public TestAlertCommand(Session session)
        : base("test-alert", "Posts a test to each webhook in appsettings.json, and says whether it was accepted.", "epiflow test-alert") =>
        SetAction(_ => Execute(session));

    private static int Execute(Session session)
    {
        var webhooks = new ScheduleSettings(session, new AppConfiguration(session.Home)).RequiredWebhooks();
        var mask = new SecretMask(password: null, webhooks.Select(each => each.Webhook));
        var client = new WebhookClient(session.Time);
        var code = ExitCode.Done;
        foreach (var (key, webhook) in webhooks)
        {
            var receiver = $"{key} on {webhook.Address.Host}";
            if (client.Post(webhook, Alert.Test).GetAwaiter().GetResult() is { } problem)
            {
                session.Fail($"{receiver} did not take the test, sent as {webhook.Format}. {mask.Apply(problem)} "
                    + $"Check the address, and '{key}Format'.");
                code = ExitCode.Unexpected;
            }
            else
            {
                session.Output.WriteLine($"{receiver} accepted the test, sent as {webhook.Format}. Check that it shows in the channel.");
            }
        }

        return code;
    }
}
