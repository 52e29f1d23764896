using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;
using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Scheduling;

/// <summary><c>epiflow schedule</c>, in this process or its own, followed through its log as a monitor would follow it.</summary>
internal sealed class RunningScheduler : IAsyncDisposable
{
    /// <summary>Only so that a broken scheduler fails a test rather than hangs it.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<string> _lines = [];
    private readonly ConcurrentQueue<JsonNode> _events = [];
    private TaskCompletionSource _written = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task<int> _exit = null!;
    private ToolProcess? _tool;

    public string Log => string.Join('\n', _lines);

    /// <summary>Starts with its clock at <paramref name="time"/>, from where that runs on.</summary>
    public static RunningScheduler At(string time, string home, params string[] options)
    {
        var scheduler = new RunningScheduler();
        var session = new Cli.Hosting.Session(TextWriter.Null, new LineWriter(scheduler.Add))
        {
            Home = home,
            Time = Clock(time),
            Cancellation = scheduler._stop.Token,
        };
        scheduler._exit = Task.Factory.StartNew(
            () => CommandLine.Run(["schedule", .. options], session), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return scheduler;
    }

    public static RunningScheduler Spawn(string home, string[] options, params (string Name, string Value)[] variables)
    {
        var scheduler = new RunningScheduler { _tool = new(home, ["schedule", .. options], variables) };
        var process = scheduler._tool.Process;
        process.ErrorDataReceived += (_, line) => scheduler.Add(line.Data);
        process.BeginErrorReadLine();
        scheduler._exit = process.WaitForExitAsync().ContinueWith(_ => process.ExitCode, TaskScheduler.Default);
        return scheduler;
    }

    public static TimeProvider Clock(string time) =>
        new ShiftedTime(DateTimeOffset.Parse(time, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal) - DateTimeOffset.UtcNow);

    /// <summary>Runs from <paramref name="time"/> until so many runs have ended, and gives their last events.</summary>
    public static async Task<List<JsonNode>> Night(string time, string home, int runs = 1, params string[] options)
    {
        await using var scheduler = At(time, home, options);
        await scheduler.Until(_ => scheduler.Ends().Count >= runs);
        Assert.Equal(0, await scheduler.Stop());
        return scheduler.Ends();
    }

    public List<JsonNode> Events(params string[] names) => [.. _events.Where(line => names.Contains($"{line["event"]}"))];

    public List<JsonNode> Ends() => Events("run_succeeded", "run_failed");

    public Task<JsonNode> Until(string name) => Until(line => $"{line["event"]}" == name);

    public Task<JsonNode> UntilSampling() => Until(line => $"{line["step"]}".StartsWith("sample ", StringComparison.Ordinal));

    /// <summary>The first event, past or to come, that matches.</summary>
    public async Task<JsonNode> Until(Func<JsonNode, bool> matches)
    {
        var deadline = Task.Delay(Patience, TestContext.Current.CancellationToken);
        while (true)
        {
            var (written, over) = (Volatile.Read(ref _written).Task, _exit.IsCompleted || deadline.IsCompleted);
            if (_events.FirstOrDefault(matches) is { } found)
            {
                return found;
            }

            Assert.False(over, $"The event did not come after:\n{string.Join('\n', _lines.TakeLast(12))}");
            await Task.WhenAny(written, _exit, deadline);
        }
    }

    /// <summary>Asks it to stop, as a service manager would.</summary>
    public async Task<int> Stop()
    {
        await _stop.CancelAsync();
        _tool?.Signal("TERM");
        return await _exit.WaitAsync(Patience);
    }

    public async Task Kill()
    {
        _tool!.Process.Kill();
        await _exit;
    }

    public async ValueTask DisposeAsync()
    {
        await (_tool is null ? Stop() : Kill());
        _tool?.Dispose();
        _stop.Dispose();
    }

    private void Add(string? line)
    {
        _lines.Enqueue(line ?? "");
        if (line is ['{', ..])
        {
            _events.Enqueue(JsonNode.Parse(line)!);
        }

        Interlocked.Exchange(ref _written, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
    }

    private sealed class LineWriter(Action<string?> add) : StringWriter
    {
        public override void WriteLine(string? value) => add(value);
    }

    private sealed class ShiftedTime(TimeSpan shift) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + shift;
    }
}
