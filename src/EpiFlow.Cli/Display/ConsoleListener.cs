using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages.Steps;
using Spectre.Console;

namespace EpiFlow.Cli.Display;

/// <summary>Shows a run's progress: a moving bar on a terminal, and plain lines anywhere else.</summary>
internal sealed class ConsoleListener(Session session) : IRunListener
{
    private const double IntervalGrowth = 1.1;
    private const int BarWidth = 16;

    /// <summary>After the spinner, the bar and the gaps around them. Text that wrapped would not be cleared.</summary>
    private const int TextStart = BarWidth + 5;

    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();

    public void Note(string message) => session.Errors.WriteLine(message);

    public void Warn(string message) => session.Warn(message);

    public void Track(StepStatus step, Action<Action<double, string>> work)
    {
        var clock = new ProgressClock(session.Time);
        if (session.IsInteractive)
        {
            ShowBar(step.Step, clock, work);
        }
        else
        {
            ShowLines(step.Step, clock, work);
        }

        var why = step.State == Freshness.Stale ? $" ({step.Reason})" : "";
        Note($"{step.Step}: done in {ProgressClock.InWords(clock.Elapsed)}{why}");
    }

    private static string Progress(StepName step, double share, string remaining, string doing) =>
        $"{step}: {string.Join(", ", new[] { $"{(int)(share * 100)}%", remaining, doing }.Where(part => part.Length > 0))}";

    /// <summary>A line every few seconds at first, and ever more rarely, so that a long step does not flood a log.</summary>
    private void ShowLines(StepName step, ProgressClock clock, Action<Action<double, string>> work)
    {
        var due = LineInterval;
        work((share, doing) =>
        {
            lock (_gate)
            {
                var remaining = clock.Remaining(share);
                if (clock.Elapsed >= due)
                {
                    due = (clock.Elapsed * IntervalGrowth) + LineInterval;
                    Note(Progress(step, share, remaining, doing));
                }
            }
        });
    }

    private void ShowBar(StepName step, ProgressClock clock, Action<Action<double, string>> work)
    {
        var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(session.Errors), Interactive = InteractionSupport.Yes });
        var description = new TaskDescriptionColumn { Alignment = Justify.Left };
        console.Progress()
            .AutoClear(true)
            .Columns(new SpinnerColumn(), new ProgressBarColumn { Width = BarWidth }, description)
            .Start(context =>
            {
                var task = context.AddTask(Markup.Escape($"{step}"), maxValue: 1).IsIndeterminate();
                work((share, doing) =>
                {
                    lock (_gate)
                    {
                        // A task that reaches its end is shown as finished for good, though an estimate can fall back.
                        task.IsIndeterminate(false).Value(Math.Min(share, 0.999));
                        var text = Progress(step, share, clock.Remaining(share), doing);
                        task.Description = Markup.Escape(text[..Math.Clamp(console.Profile.Width - TextStart, 1, text.Length)]);
                    }
                });
            });
    }
}
