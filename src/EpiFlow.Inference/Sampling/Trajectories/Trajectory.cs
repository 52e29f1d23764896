using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Sampling.Trajectories;

/// <summary>
/// The no-U-turn sampler (Hoffman and Gelman, 2014) with multinomial choice of the next point (Betancourt, 2017): a move that is
/// reversible for the density that <paramref name="evaluate"/> describes. It serves one thread.
/// </summary>
internal sealed class Trajectory(int dimension, Action<PhasePoint> evaluate, RandomStream random)
{
    public const int MaxDepth = 10;

    private const int Origin = 1 << MaxDepth;

    // In order of time, with the start at the origin.
    private readonly PhasePoint?[] _points = new PhasePoint?[2 * Origin];
    private readonly Integrator _integrator = new(dimension, evaluate);
    private TrajectorySettings _settings;
    private double _startEnergy;
    private bool _wasStiff;
    private double _acceptance;
    private int _steps;

    /// <summary>The mean Metropolis probability of the last trajectory's points, or 0 if its step was anywhere too long.</summary>
    public double EnergyAcceptance => _wasStiff ? 0 : _acceptance / _steps;

    /// <summary>Whether the last trajectory was cut short by a place too stiff to integrate.</summary>
    public bool HasDiverged { get; private set; }

    /// <summary>The point chosen, valid until the next call; null where that is the start itself.</summary>
    public PhasePoint? Propose(PhasePoint start, TrajectorySettings settings)
    {
        start.CopyTo(Point(Origin));
        random.Normals(Point(Origin).Momentum);
        _startEnergy = Point(Origin).Energy;
        _acceptance = 0;
        _steps = 0;
        _wasStiff = false;
        HasDiverged = false;
        _settings = settings;
        var first = Origin;
        var last = Origin;
        var chosen = Origin;
        var weight = 1.0;
        for (var length = 1; length < 1 << settings.Depth; length *= 2)
        {
            var direction = random.Uniform() < 0.5 ? -1 : 1;
            if (Extend(direction < 0 ? first : last, direction, length) is not var (candidate, addedWeight))
            {
                break;
            }

            // Favouring the new half over the old carries the chain further.
            chosen = random.Uniform() * weight < addedWeight ? candidate : chosen;
            weight += addedWeight;
            first -= direction < 0 ? length : 0;
            last += direction < 0 ? 0 : length;
            if (HasTurned(first, last))
            {
                break;
            }
        }

        return chosen == Origin ? null : Point(chosen);
    }

    // Adds points beyond an end, and picks one by weight. Null if they diverge, or turn among themselves.
    private (int Chosen, double Weight)? Extend(int end, int direction, int length)
    {
        var chosen = end;
        var total = 0.0;
        for (var count = 1; count <= length; count++)
        {
            var index = end + (direction * count);
            var outcome = _integrator.Step(Point(index - direction), Point(index), direction * _settings.Step);
            _steps++;
            _wasStiff |= outcome is StepOutcome.Divided or StepOutcome.Diverged or StepOutcome.Refused;
            HasDiverged |= outcome == StepOutcome.Diverged;
            if (outcome is StepOutcome.Diverged or StepOutcome.Refused)
            {
                return null;
            }

            var weight = Math.Exp(Math.Min(_startEnergy - Point(index).Energy, 500));

            // A bounce goes nowhere, so the step must be short enough that most steps are not bounces.
            _acceptance += Math.Min(1, weight) / (outcome == StepOutcome.Walled ? 2 : 1);
            total += weight;
            chosen = random.Uniform() * total < weight ? index : chosen;
            for (var span = 2; count % span == 0; span *= 2)
            {
                var other = index - (direction * (span - 1));
                if (HasTurned(Math.Min(index, other), Math.Max(index, other)))
                {
                    return null;
                }
            }
        }

        return (chosen, total);
    }

    // The ends alone miss a trajectory that has come full circle, so each half is also tried with the next point of the other.
    private bool HasTurned(int first, int last)
    {
        var middle = (first + last) / 2;
        return last - first >= _settings.MinSteps
            && (Approach(first, last) || (last - first > 1 && (Approach(first, middle + 1) || Approach(middle, last))));
    }

    private bool Approach(int first, int last)
    {
        var from = Point(first);
        var to = Point(last);
        var atFirst = 0.0;
        var atLast = 0.0;
        for (var i = 0; i < dimension; i++)
        {
            var gap = to.Position[i] - from.Position[i];
            atFirst += gap * from.Momentum[i];
            atLast += gap * to.Momentum[i];
        }

        return atFirst <= 0 || atLast <= 0;
    }

    private PhasePoint Point(int index) => _points[index] ??= new(dimension);
}
