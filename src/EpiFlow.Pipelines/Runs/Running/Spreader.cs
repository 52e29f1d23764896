using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Runs.Running;

/// <summary>Spreads pieces of work over the threads, under one line of progress: regions, origins and windows alike.</summary>
internal sealed class Spreader(Workspace workspace, IRunListener listener)
{
    /// <summary>Starts the pieces in order, so the longest should come first if the threads are to finish together.</summary>
    /// <param name="whole">What the line of progress calls them all.</param>
    /// <param name="pieces">Where there are fewer than threads, each gets several threads.</param>
    /// <param name="compute">Computes the piece with this index, reporting to this listener, on this many threads.</param>
    public void Run(StepStatus whole, IReadOnlyList<Piece> pieces, Action<int, IRunListener, int> compute)
    {
        if (pieces.Count == 0)
        {
            return;
        }

        var threads = (workspace.Threads + pieces.Count - 1) / pieces.Count;
        var allVariants = workspace.Pipeline.Variants.Select(variant => variant.Name).ToList();
        var shares = new double[pieces.Count];
        var done = 0;
        listener.Track(whole, report => workspace.ExecutionOf(whole.Step.ToString()).For(pieces.Count, () => pieces, (_, index) =>
        {
            var piece = pieces[index];
            var progress = new PieceProgress(listener, piece.Variant is { } variant ? [variant] : allVariants, (share, stage) =>
            {
                shares[index] = share;
                report(shares.Average(), $"{Volatile.Read(ref done)} done, {stage} for {piece}");
            });
            compute(index, progress, threads);
            shares[index] = 1;
            Interlocked.Increment(ref done);
        }));
    }
}
