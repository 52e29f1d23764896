using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Sampling.Hamiltonian;

/// <summary>
/// How finely and how far trajectories are integrated. The two are tuned apart, because a shorter step cures only the integrator's
/// error: one rule for both would shrink the step for ever wherever the surrogate's error limits acceptance.
/// </summary>
/// <param name="Step">The leapfrog step, tuned on the guide's own energy error.</param>
/// <param name="Reach">
/// The longest integration time, tuned on exact acceptance; at <see cref="FullReach"/> only a U-turn ends a trajectory.
/// </param>
/// <param name="Width">
/// The posterior's greatest standard deviation under the metric. A turn in much less time is only a wobble across a ridge.
/// </param>
internal readonly record struct Stride(double Step, double Reach, double Width = 1)
{
    public const double FullReach = 8;

    private const double EnergyLoss = 0.2;
    private const double QuickestTurn = 1.5;
    private const double OrdinaryWidth = 1.5;
    private const double AcceptanceTarget = 0.5;
    private const double ShortShare = 0.15;
    private const double ShortSteps = 16;

    public static Stride Initial(int dimension) => new(Math.Pow(dimension, -0.25), FullReach);

    /// <summary>The geometric mean.</summary>
    public static Stride Pool(IReadOnlyList<Stride> strides) => new(
        Math.Exp(strides.Average(stride => Math.Log(stride.Step))),
        FullReach * Math.Exp(strides.Average(stride => Math.Log(stride.Reach / FullReach))),
        strides[0].Width);

    /// <summary>
    /// The step and the most doublings for one trajectory. Some are short and fine, which frees a chain from a stiff tail or from a
    /// place that the surrogate underrates. The choice never depends on the position, so the posterior stays invariant.
    /// </summary>
    public Course Draw(RandomStream random)
    {
        var isShort = random.Uniform() < ShortShare;
        var step = Step * (isShort ? Math.Pow(2, -1 - (2 * random.Uniform())) : 0.8 + (0.4 * random.Uniform()));
        var time = Reach < FullReach ? Reach * Width * Math.Pow(2, random.Uniform() - 0.5) : double.PositiveInfinity;
        time = isShort ? Math.Min(time, ShortSteps * Width * step) : time;
        var depth = (int)Math.Clamp(Math.Round(Math.Log2(1 + (time / step))), 1, Trajectory.GreatestDepth);
        return new(Math.Min(step, time), depth, (int)Math.Min(QuickestTurn * Width / step, 256), !isShort);
    }

    /// <summary>One Robbins-Monro update, for the given iteration of a window.</summary>
    public Stride Adapt(Transition transition, int iteration)
    {
        if (!transition.IsTypical)
        {
            return this;
        }

        var gain = 3 / Math.Pow(iteration + 4, 0.75);

        // The far reaches of a curved ridge are its stiffest, and a chain finds them only with a cautious step.
        var loss = EnergyLoss / Math.Max(1, Width / OrdinaryWidth);
        var step = Step * Math.Exp(gain * (transition.EnergyAcceptance - 1 + loss));
        var reach = Reach * Math.Exp(2 * gain * ((transition.ExactAcceptance ?? AcceptanceTarget) - AcceptanceTarget));
        return this with { Step = Math.Clamp(step, 1e-8, 2), Reach = Math.Clamp(reach, 1e-4, 4 * FullReach) };
    }
}
