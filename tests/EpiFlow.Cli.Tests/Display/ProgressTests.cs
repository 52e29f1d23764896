using EpiFlow.Cli.Display;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Cli.Tests.Display;

public sealed class ProgressTests
{
    private static readonly StepStatus Sampling = new(new(Stage.Sample, "base"), Freshness.Stale, ["beta[75+] changed"]);

    private readonly ManualTime _time = new();

    [Fact]
    public void A_log_gets_occasional_plain_lines_with_the_time_left_even_after_a_resumed_start() => Assert.Equal(
        ["sample base: 62%, about 30 s left, slowest beta[75+]", "sample base: done in 11 s (beta[75+] changed)"],
        Show(interactive: false).Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries));

    [Fact]
    public void A_terminal_can_show_names_with_brackets() => Assert.Contains("done in 11 s (beta[75+] changed)", Show(interactive: true));

    private string Show(bool interactive)
    {
        using var errors = new StringWriter();
        new ConsoleListener(new(TextWriter.Null, errors) { Time = _time, IsInteractive = interactive }).Track(Sampling, report =>
        {
            foreach (var (seconds, share) in new[] { (0, 0.5), (10, 0.625), (1, 0.7) })
            {
                _time.Advance(TimeSpan.FromSeconds(seconds));
                report(share, "slowest beta[75+]");
            }
        });
        return errors.ToString();
    }
}
