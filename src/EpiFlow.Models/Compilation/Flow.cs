using EpiFlow.Models.Expressions;

namespace EpiFlow.Models.Compilation;

/// <summary>
/// A transition in its simplest form. In each cohort it happens <c>Rate · [Driver] · [Force]</c> times a day, where a factor that
/// does not apply is the model's slot of ones.
/// </summary>
/// <param name="From">The class that people leave, if any.</param>
/// <param name="Into">The slots that gain one at each event: the class that people join, if any, and then the counters.</param>
internal sealed record Flow(Node Rate, int Driver, int Force, int? From, IReadOnlyList<int> Into)
{
    /// <summary>The events' variance over their mean, less one; null for none.</summary>
    public Node? Dispersion { get; init; }

    /// <summary>The relative standard deviation over a day of white noise in the rate, common to all cohorts; null for none.</summary>
    public Node? SharedNoise { get; init; }

    /// <summary>In place of the rate, gives the variance a day that is each cohort's own.</summary>
    public Node VarianceRate { get; init; } = Rate;

    /// <summary>In place of the rate, gives the standard deviation over a day that the cohorts share; null for none.</summary>
    public Node? SharedRate { get; init; }

    /// <summary>People join the cohort that lies this many further on, counting round from the last to the first.</summary>
    public int Shift { get; init; }

    /// <summary>Whether it moves walks rather than people: <see cref="Rate"/> is then their drift, of either sign.</summary>
    public bool IsDiffusion { get; init; }

    public bool IsNoisy => Dispersion is not null || SharedNoise is not null;

    public int? To => Into.Count > 0 ? Into[0] : null;

    /// <summary>The change in each slot at one event.</summary>
    public IReadOnlyList<(int Slot, int Sign)> Changes =>
        [.. From is { } from ? [(from, -1)] : Array.Empty<(int, int)>(), .. Into.Select(slot => (slot, 1))];

    /// <summary>Its changes in the cohort where the event happens.</summary>
    public IReadOnlyList<(int Slot, int Sign)> LocalChanges => [.. Changes.Where(change => change.Sign < 0 || Shift == 0)];

    /// <summary>The cohort in which an event in some cohort makes its changes of one sign.</summary>
    public int CohortChanged(int cohort, int sign, int cohorts) => sign < 0 || Shift == 0 ? cohort : (cohort + Shift) % cohorts;

    public Flow WithNoise(Node dispersion, Node sharedNoise, ExpressionGraph graph) => this with
    {
        Dispersion = dispersion.Is(0) ? null : dispersion,
        SharedNoise = sharedNoise.Is(0) ? null : sharedNoise,
        VarianceRate = dispersion.Is(0)
            ? Rate
            : graph.Apply(Operation.Multiply, Rate, graph.Apply(Operation.Add, graph.Number(1), dispersion)),
        SharedRate = sharedNoise.Is(0) ? null : graph.Apply(Operation.Multiply, Rate, sharedNoise),
    };
}

/// <summary>
/// A force of infection: each cohort's infectious contacts a day. It lies in <paramref name="Slot"/>; the next slot holds the
/// infectious people weighted by infectiousness, and those after it the infectious people met in each setting.
/// </summary>
internal sealed record Force(int Slot, IReadOnlyList<(int Class, Node Weight)> Sources);

/// <summary>
/// A contact setting, whose share of a force is <c>Exposure[i] · Σ_j PerHead[i][j] · Activity[j] · infectious[j]</c>.
/// </summary>
internal sealed record Mixing(string Name, double[][] PerHead, Node Activity, Node Exposure);

/// <summary>A node that must be a number and not negative, with what to tell the modeller if it is not.</summary>
internal sealed record Requirement(Node Node, Fault Fault);
