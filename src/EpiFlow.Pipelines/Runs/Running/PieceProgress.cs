using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Runs.Running;

/// <summary>Turns the steps of one piece into the share of it that is done. Its warnings stay in its checkpoints.</summary>
internal sealed class PieceProgress(IRunListener outer, IReadOnlyList<string> variants, Action<double, string> report) : IRunListener
{
    public void Note(string message) => outer.Note(message);

    public void Warn(string message)
    {
    }

    public void Track(StepStatus step, Action<Action<double, string>> work)
    {
        // Sampling usually takes most of a variant's time.
        var (from, to) = step.Step.Stage switch
        {
            Stage.Fit => (0, 0.15),
            Stage.Sample => (0.15, 0.8),
            Stage.Evidence => (0.8, 0.9),
            Stage.Forecast => (0.9, 1.0),
            _ => (0.0, 0.0),
        };
        var before = step.Step.Variant is { } name ? variants.TakeWhile(variant => variant != name).Count() : 0;
        work((share, _) => report((before + double.Lerp(from, to, share)) / Math.Max(variants.Count, 1), step.Step.StageName));
    }
}
