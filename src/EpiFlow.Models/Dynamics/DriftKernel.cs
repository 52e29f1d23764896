using System.Runtime.CompilerServices;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Dynamics;

/// <summary>The vector code behind <see cref="Drift"/>: a register holds neighbouring cohorts.</summary>
internal sealed unsafe class DriftKernel<TLanes> : Drift
    where TLanes : struct, ILanes<TLanes, double>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly ForceKernel<TLanes> _forces;
    private readonly Transfer[] _transfers;
    private readonly double* _ones;
    private readonly nint _cohorts;
    private readonly nint _width;
    private readonly nint _stateLength;
    private readonly nint _snapshotLength;

    public DriftKernel(Rates rates)
    {
        var model = rates.Model;
        _cohorts = model.Cohorts;
        _width = model.Width;
        _stateLength = model.StateLength;
        _snapshotLength = model.SnapshotLength;
        _forces = new(rates);
        _ones = rates.Arena.Copy<double>([.. Enumerable.Range(0, model.Width).Select(cohort => cohort < model.Cohorts ? 1.0 : 0)]);
        _transfers = [.. model.Flows.SelectMany(TransfersOf)];

        // Only the first transfer of a flow takes people away; the others count them.
        IEnumerable<Transfer> TransfersOf(Flow flow) => Destinations(flow).Select((into, index) => new Transfer(
            rates[flow.Rate],
            driver: flow.Driver * _width,
            force: flow.Force * _width,
            from: (index == 0 ? flow.From ?? model.One : model.One) * _width,
            to: into * _width));

        // Those who change cohort only leave here, and CoupledDrift brings them back.
        IEnumerable<int> Destinations(Flow flow) => flow.Shift == 0 ? flow.Into.DefaultIfEmpty(model.One) : [model.One];
    }

    [MethodImpl(Hot)]
    public override void Complete(int node, double* state)
    {
        for (nint i = 0; i < _cohorts; i += TLanes.Count)
        {
            TLanes.Load(_ones + i).Store(state + _stateLength + i);
        }

        _forces.Forward(node, state);
    }

    [MethodImpl(Hot)]
    public override void Slope(int node, double* state, double* slope)
    {
        Complete(node, state);
        Clear(slope, _stateLength + _width);
        var cohorts = _cohorts;
        foreach (ref readonly var transfer in _transfers.AsSpan())
        {
            double* rate = transfer.Rate.At(node), driver = state + transfer.Driver, force = state + transfer.Force;
            double* from = slope + transfer.From, to = slope + transfer.To;
            for (nint i = 0; i < cohorts; i += TLanes.Count)
            {
                Move(from + i, to + i, TLanes.Load(rate + i) * TLanes.Load(driver + i) * TLanes.Load(force + i));
            }
        }
    }

    [MethodImpl(Hot)]
    public override void Tangent(int node, double* snapshot, double* deviation, double* slope)
    {
        Clear(deviation + _stateLength, _width);
        _forces.Forward(node, deviation);
        Clear(slope, _stateLength + _width);
        var cohorts = _cohorts;
        foreach (ref readonly var transfer in _transfers.AsSpan())
        {
            double* rate = transfer.Rate.At(node), from = slope + transfer.From, to = slope + transfer.To;
            double* driver = snapshot + transfer.Driver, moreDriver = deviation + transfer.Driver;
            double* force = snapshot + transfer.Force, moreForce = deviation + transfer.Force;
            for (nint i = 0; i < cohorts; i += TLanes.Count)
            {
                var change = TLanes.Load(moreDriver + i) * TLanes.Load(force + i);
                change = change.Plus(TLanes.Load(driver + i), TLanes.Load(moreForce + i));
                Move(from + i, to + i, TLanes.Load(rate + i) * change);
            }
        }
    }

    [MethodImpl(Hot)]
    public override void Adjoint(int node, double* snapshot, double* weights, double* result, bool toRates)
    {
        Clear(weights + _stateLength, _width);
        Clear(result, _snapshotLength);
        var cohorts = _cohorts;
        foreach (ref readonly var transfer in _transfers.AsSpan())
        {
            double* from = weights + transfer.From, to = weights + transfer.To;
            double* rate = transfer.Rate.At(node), byRate = transfer.Rate.AdjointsAt(node);
            double* driver = snapshot + transfer.Driver, byDriver = result + transfer.Driver;
            double* force = snapshot + transfer.Force, byForce = result + transfer.Force;
            var isInfection = transfer.Force != _stateLength;
            for (nint i = 0; i < cohorts; i += TLanes.Count)
            {
                var gain = TLanes.Load(to + i) - TLanes.Load(from + i);
                if (isInfection)
                {
                    Add(byForce + i, gain * TLanes.Load(driver + i), TLanes.Load(rate + i));
                    gain *= TLanes.Load(force + i);
                }

                Add(byDriver + i, gain, TLanes.Load(rate + i));
                if (toRates)
                {
                    Add(byRate + i, gain, TLanes.Load(driver + i));
                }
            }
        }

        _forces.Reverse(node, snapshot, result, toRates);
    }

    [MethodImpl(Hot)]
    public override void Mix(double* target, double a, double* x, double b, double* y)
    {
        var first = TLanes.Broadcast(a);
        var second = TLanes.Broadcast(b);
        var length = _stateLength;
        for (nint i = 0; i < length; i += TLanes.Count)
        {
            (first * TLanes.Load(x + i)).Plus(second, TLanes.Load(y + i)).Store(target + i);
        }
    }

    [MethodImpl(Hot)]
    public override void Advance(double* target, double* start, double length, double* slopes)
    {
        var sixth = TLanes.Broadcast(length / 6);
        var third = TLanes.Broadcast(length / 3);
        var end = _stateLength;
        var next = _snapshotLength;
        for (nint i = 0; i < end; i += TLanes.Count)
        {
            var outer = TLanes.Load(slopes + i) + TLanes.Load(slopes + (3 * next) + i);
            var inner = TLanes.Load(slopes + next + i) + TLanes.Load(slopes + (2 * next) + i);
            TLanes.Load(start + i).Plus(sixth, outer).Plus(third, inner).Store(target + i);
        }
    }

    [MethodImpl(Hot)]
    public override void Accumulate(int node, double* snapshot, ReadOnlySpan<Product> products, double scale, double* target)
    {
        foreach (ref readonly var product in products)
        {
            var factor = TLanes.Broadcast(scale * product.Sign);
            var rate = product.Rate.At(node);
            for (nint i = 0; i < _cohorts; i += TLanes.Count)
            {
                var state = TLanes.Load(snapshot + product.First + i) * TLanes.Load(snapshot + product.Second + i);
                Add(target + product.Target + i, factor * TLanes.Load(rate + i), state);
            }
        }
    }

    public override void Contacts(int node, double* target) => _forces.Contacts(node, target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(double* target, TLanes left, TLanes right) => TLanes.Load(target).Plus(left, right).Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Clear(double* target, nint length)
    {
        for (nint i = 0; i < length; i += TLanes.Count)
        {
            default(TLanes).Store(target + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(double* from, double* to, TLanes people)
    {
        (TLanes.Load(from) - people).Store(from);
        (TLanes.Load(to) + people).Store(to);
    }

    /// <summary>
    /// A flow between two slots, which are offsets. The slot after the state stands for the outside: nothing reads its slope,
    /// and its weight is zero.
    /// </summary>
    private readonly struct Transfer(Operand rate, nint driver, nint force, nint from, nint to)
    {
        public readonly Operand Rate = rate;
        public readonly nint Driver = driver;
        public readonly nint Force = force;
        public readonly nint From = from;
        public readonly nint To = to;
    }
}
