using EpiFlow.Pipelines.Storage;
using EpiFlow.Pipelines.Storage.Checkpoints;

namespace EpiFlow.Pipelines.Stages.Steps;

/// <summary>Lets a long step save as it goes, and carry on from there after an interruption.</summary>
internal sealed class PartialResults(CheckpointStore store, string key, Func<CheckpointHeader> header, TimeProvider time)
{
    /// <summary>The least time between saves, and the most work that a crash can cost a step that offers its state often.</summary>
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    /// <summary>Saves grow with the work done, so they are spaced out to take no more than one part in this many of the time.</summary>
    private const int WorkPerSave = 30;

    /// <summary>Runs <paramref name="work"/> from the last saved state, if any. The states that it offers must not change later.</summary>
    public TResult Resume<TState, TResult>(Func<TState?, Action<TState>, TResult> work)
        where TState : class
    {
        TState? unsaved = null;
        var lastSave = time.GetTimestamp();
        var wait = Interval;
        try
        {
            return work(store.LoadPartial(key)?.Read<TState>(), state =>
            {
                unsaved = state;
                if (time.GetElapsedTime(lastSave) >= wait)
                {
                    Save(state);
                }
            });
        }
        catch (OperationCanceledException) when (unsaved is not null)
        {
            Save(unsaved);
            throw;
        }

        void Save(TState state)
        {
            var started = time.GetTimestamp();
            store.SavePartial(new(header(), StoredJson.Bytes(state)));
            var cost = time.GetElapsedTime(started) * WorkPerSave;
            unsaved = null;
            lastSave = time.GetTimestamp();
            wait = cost > Interval ? cost : Interval;
        }
    }
}
