using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Pipelines.Runs.Running;

namespace EpiFlow.Scheduling.Work;

/// <summary>
/// Groups regions' work into batches that are each worth a job, which costs about a second in polling and reading checkpoints.
/// </summary>
internal static class RegionBatches
{
    /// <summary>The least work for a job, in seconds. It is also the guess for a model of one's own that has not been timed.</summary>
    public const double MinSeconds = 10;

    /// <summary>The guess for a region's fit of the ready-made model.</summary>
    public const double ReadyMadeSeconds = 0.05;

    /// <summary>Each job looks at all the others as it ends, so their number is limited.</summary>
    private const int MaxJobs = 200;

    /// <summary>The longest pieces go first, so that the nodes finish together.</summary>
    /// <param name="times">What the steps of the previous run took.</param>
    /// <param name="guess">The seconds for a piece, where none was timed.</param>
    public static IReadOnlyList<Part> Of(IReadOnlyList<Piece> pieces, IEnumerable<StageTime> times, double guess)
    {
        var timed = times.Where(time => time.Variant is not null)
            .GroupBy(time => new Piece { Region = time.Region, Variant = time.Variant })
            .ToDictionary(steps => steps.Key, steps => steps.Sum(time => time.Seconds));
        var typical = timed.Count > 0 ? timed.Values.Average() : guess;
        var target = Math.Max(MinSeconds, pieces.Sum(Seconds) / MaxJobs);

        List<List<Piece>> batches = [];
        var filled = target;
        foreach (var piece in pieces.OrderByDescending(Seconds))
        {
            if (filled >= target)
            {
                batches.Add([]);
                filled = 0;
            }

            batches[^1].Add(piece);
            filled += Seconds(piece);
        }

        return batches.ConvertAll(batch => new Part(batch.Count == 1 ? $"{batch[0]}" : $"{batch[0]} and {batch.Count - 1} more", batch));

        double Seconds(Piece piece) => timed.GetValueOrDefault(piece, typical);
    }
}
