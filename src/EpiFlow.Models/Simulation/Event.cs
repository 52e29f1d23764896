using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Models.Simulation;

/// <summary>A <see cref="Flow"/> as a simulator sees it, with the random factors on its rate during the present step.</summary>
internal sealed unsafe class Event(Flow flow, Rates rates)
{
    private readonly Operand _rate = rates[flow.Rate];
    private readonly int _driver = flow.Driver * rates.Model.Width;
    private readonly int _force = flow.Force * rates.Model.Width;
    private readonly int[] _into = [.. flow.Into.Select(slot => slot * rates.Model.Width)];
    private readonly double[] _factors = [.. Enumerable.Repeat(1.0, rates.Model.Cohorts)];

    /// <summary>The offset of the class that people leave, if any.</summary>
    public int? From { get; } = flow.From * rates.Model.Width;

    public bool IsNoisy => flow.IsNoisy;

    /// <summary>The rate for each member of the driving class.</summary>
    public double Hazard(int node, double* snapshot, int cohort) => _factors[cohort] * _rate.At(node)[cohort] * snapshot[_force + cohort];

    public double PerDay(int node, double* snapshot, int cohort) => Hazard(node, snapshot, cohort) * snapshot[_driver + cohort];

    /// <summary>Adds the people from events in a cohort to the slots that they lead into.</summary>
    public void Deliver(double* state, int cohort, double people)
    {
        foreach (var offset in _into)
        {
            state[offset + flow.CohortChanged(cohort, 1, _factors.Length)] += people;
        }
    }

    /// <summary>Draws gamma-distributed factors for a step, which give its events the likelihood's variance (Bretó et al. 2009).</summary>
    public void DrawNoise(int node, double* snapshot, double days, RandomStream random)
    {
        // Cohorts may feel the common factor to different degrees; it is drawn for the one that feels it most.
        var shared = flow.SharedNoise is { } noise ? new ReadOnlySpan<double>(rates[noise].At(node), _factors.Length) : [];
        var greatest = shared.IsEmpty ? 0 : TensorPrimitives.Max(shared);
        var common = random.Factor(greatest * greatest / days);
        for (var cohort = 0; cohort < _factors.Length; cohort++)
        {
            _factors[cohort] = greatest > 0 ? 1 + ((common - 1) * shared[cohort] / greatest) : 1;
            if (flow.Dispersion is { } dispersion && days * PerDay(node, snapshot, cohort) is > 0 and var events)
            {
                _factors[cohort] *= random.Factor(rates[dispersion].At(node)[cohort] / events);
            }
        }
    }
}
