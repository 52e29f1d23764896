using System.Text.Json.Serialization;
using EpiFlow.Inference.Sampling.Trajectories;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Sampling.Adaptation;

/// <summary>
/// How finely and how far trajectories are integrated. The two are tuned apart, because a shorter step cures only the integrator's
/// error: one rule for both would shrink the step for ever wherever the surrogate's error limits acceptance.
/// </summary>
/// <param name="Step">The leapfrog step, tuned on the surrogate's own energy error.</param>
/// <param name="IntegrationTime">
/// The longest integration time, tuned on exact acceptance; at <see cref="MaxIntegrationTime"/> only a U-turn ends a trajectory.
/// </param>
/// <param name="Width">
/// The posterior's greatest standard deviation under the metric. A turn in much less time is only a wobble across a ridge.
/// </param>
internal readonly record struct StepSizeAdaptation(
    double Step, [property: JsonPropertyName("reach")] double IntegrationTime, double Width = 1)
{
    public const double MaxIntegrationTime = 8;

    private const double EnergyLoss = 0.2;
    private const double QuickestTurn = 1.5;
    private const double OrdinaryWidth = 1.5;
    private const double AcceptanceTarget = 0.5;
    private const double ShortShare = 0.15;
    private const double ShortSteps = 16;

    public static StepSizeAdaptation Initial(int dimension) => new(Math.Pow(dimension, -0.25), MaxIntegrationTime);

    /// <summary>The geometric mean.</summary>
    public static StepSizeAdaptation Pool(IReadOnlyList<StepSizeAdaptation> history) => new(
        Math.Exp(history.Average(steps => Math.Log(steps.Step))),
        MaxIntegrationTime * Math.Exp(history.Average(steps => Math.Log(steps.IntegrationTime / MaxIntegrationTime))),
        history[0].Width);

    /// <summary>
    /// The step and the most doublings for one trajectory. Some are short and fine, which frees a chain from a stiff tail or from a
    /// place that the surrogate underrates. The choice never depends on the position, so the posterior stays invariant.
    /// </summary>
    public TrajectorySettings Draw(RandomStream random)
    {
        var isShort = random.Uniform() < ShortShare;
        var step = Step * (isShort ? Math.Pow(2, -1 - (2 * random.Uniform())) : 0.8 + (0.4 * random.Uniform()));
        var time = IntegrationTime < MaxIntegrationTime
            ? IntegrationTime * Width * Math.Pow(2, random.Uniform() - 0.5)
            : double.PositiveInfinity;
        time = isShort ? Math.Min(time, ShortSteps * Width * step) : time;
        var depth = (int)Math.Clamp(Math.Round(Math.Log2(1 + (time / step))), 1, Trajectory.MaxDepth);
        return new(Math.Min(step, time), depth, (int)Math.Min(QuickestTurn * Width / step, 256), !isShort);
    }

    /// <summary>One Robbins-Monro update, <c>log x += gain × (acceptance − target)</c>, at this iteration of a window.</summary>
    public StepSizeAdaptation Adapt(MoveStatistics move, int iteration)
    {
        if (!move.IsTypical)
        {
            return this;
        }

        var gain = 3 / Math.Pow(iteration + 4, 0.75);

        // The far reaches of a curved ridge are its stiffest, and a chain finds them only with a cautious step.
        var loss = EnergyLoss / Math.Max(1, Width / OrdinaryWidth);
        var step = Step * Math.Exp(gain * (move.EnergyAcceptance - 1 + loss));
        var acceptance = move.ExactAcceptance ?? AcceptanceTarget;
        var time = IntegrationTime * Math.Exp(2 * gain * (acceptance - AcceptanceTarget));
        return this with { Step = Math.Clamp(step, 1e-8, 2), IntegrationTime = Math.Clamp(time, 1e-4, 4 * MaxIntegrationTime) };
    }
}
