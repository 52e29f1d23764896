using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>How much of its past a pipeline keeps. Its own results are limited by number, so that its disk use levels off.</summary>
/// <param name="Runs">Its newest converged runs, and as many again of those that did not converge.</param>
/// <param name="Checkpoints">For each stage and variant, its checkpoints that were used last.</param>
/// <param name="Experiments">The newest runs of experiments, and their checkpoints for each stage and variant.</param>
/// <param name="ExperimentDays">Experiments younger than this stay however many they are, so that a study is never cut into.</param>
internal sealed record RetentionSettings(int Runs, int Checkpoints, int Experiments, int ExperimentDays)
{
    public static RetentionSettings Read(Setting keep)
    {
        keep.Only("runs", "checkpoints", "experiments", "experiment_days");
        return new(
            Count("runs", fallback: 30, min: 1),
            Count("checkpoints", fallback: 5, min: 1),
            Count("experiments", fallback: 30, min: 0),
            keep["experiment_days"].Integer(fallback: 14));

        int Count(string key, int fallback, int min) => keep[key] switch
        {
            { Scalar: "all" } => int.MaxValue,
            { IsScalar: true } given when given.AsNumber() is null => throw given.Expected("a whole number, or 'all'"),
            var given => given.Integer(fallback, min),
        };
    }
}
