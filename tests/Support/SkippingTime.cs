using System.Collections.Concurrent;

namespace EpiFlow.Tests.Support;

/// <summary>A clock on which every wait ends at once, and a time-out only when it is told to.</summary>
internal sealed class SkippingTime : TimeProvider
{
    private readonly ConcurrentDictionary<HeldTimer, TimeSpan> _timeouts = [];

    /// <summary>The waits that were asked for, in order.</summary>
    public ConcurrentQueue<TimeSpan> Waits { get; } = [];

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        if (state is CancellationTokenSource)
        {
            var timeout = new HeldTimer(() => callback(state), _timeouts);
            timeout.Change(dueTime, period);
            return timeout;
        }

        Waits.Enqueue(dueTime);
        return System.CreateTimer(callback, state, TimeSpan.Zero, Timeout.InfiniteTimeSpan);
    }

    /// <summary>Ends the shortest time-out that is running.</summary>
    public void ExpireTimeout() => _timeouts.ToArray().Where(each => each.Value > TimeSpan.Zero).MinBy(each => each.Value).Key.Fire();

    private sealed class HeldTimer(Action fire, ConcurrentDictionary<HeldTimer, TimeSpan> running) : ITimer
    {
        public void Fire() => fire();

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            running[this] = dueTime;
            return true;
        }

        public void Dispose() => running.TryRemove(this, out _);

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
