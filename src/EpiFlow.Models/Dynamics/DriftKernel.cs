using System.Runtime.CompilerServices;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Dynamics;

/// <summary>The vector code behind <see cref="Drift"/>: a register holds neighbouring cohorts.</summary>
internal sealed unsafe class DriftKernel<TLanes> : Drift
    where TLanes : struct, ILanes<TLanes, double>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly ForceKernel<TLanes> _forces;
    private readonly FlowCode[] _flows;
    private readonly double* _ones;
    private readonly nint _cohorts;
    private readonly nint _width;
    private readonly nint _stateLength;
    private readonly nint _snapshotLength;

    public DriftKernel(Rates rates)
    {
        var model = rates.Model;
        (_cohorts, _width, _stateLength, _snapshotLength) = (model.Cohorts, model.Width, model.StateLength, model.SnapshotLength);
        _forces = new(rates);
        _ones = rates.Arena.Copy<double>([.. Enumerable.Range(0, model.Width).Select(cohort => cohort < model.Cohorts ? 1.0 : 0)]);
        _flows = [.. model.Flows.Select(flow => new FlowCode(
            rates[flow.Rate], flow.Driver * _width, flow.Force * _width, (flow.From * _width) ?? -1,
            rates.Arena.Copy<nint>([.. flow.Into.Select(slot => slot * _width), -1])))];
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
        Clear(slope, _stateLength);
        for (nint i = 0; i < _cohorts; i += TLanes.Count)
        {
            var x = state + i;
            foreach (ref readonly var flow in _flows.AsSpan())
            {
                Move(flow, slope + i, RateOf(flow, node, i) * TLanes.Load(x + flow.Driver) * TLanes.Load(x + flow.Force));
            }
        }
    }

    [MethodImpl(Hot)]
    public override void Tangent(int node, double* snapshot, double* deviation, double* slope)
    {
        Clear(deviation + _stateLength, _width);
        _forces.Forward(node, deviation);
        Clear(slope, _stateLength);
        for (nint i = 0; i < _cohorts; i += TLanes.Count)
        {
            double* x = snapshot + i, u = deviation + i;
            foreach (ref readonly var flow in _flows.AsSpan())
            {
                var change = (TLanes.Load(u + flow.Driver) * TLanes.Load(x + flow.Force))
                    .Plus(TLanes.Load(x + flow.Driver), TLanes.Load(u + flow.Force));
                Move(flow, slope + i, RateOf(flow, node, i) * change);
            }
        }
    }

    [MethodImpl(Hot)]
    public override void Adjoint(int node, double* snapshot, double* weights, double* result, bool toRates)
    {
        Clear(result, _snapshotLength);
        var one = _stateLength;
        for (nint i = 0; i < _cohorts; i += TLanes.Count)
        {
            double* x = snapshot + i, w = weights + i, target = result + i;
            foreach (ref readonly var flow in _flows.AsSpan())
            {
                var gain = flow.From < 0 ? default : TLanes.Load(w + flow.From) * TLanes.Broadcast(-1);
                for (var into = flow.Into; *into >= 0; into++)
                {
                    gain += TLanes.Load(w + *into);
                }

                var (rate, driver, force) = (RateOf(flow, node, i), TLanes.Load(x + flow.Driver), TLanes.Load(x + flow.Force));
                Add(target + flow.Driver, gain * force, rate);
                if (flow.Force != one)
                {
                    Add(target + flow.Force, gain * driver, rate);
                }

                if (toRates)
                {
                    Add(flow.Rate.Adjoints + (node * flow.Rate.Stride) + i, gain * force, driver);
                }
            }
        }

        _forces.Reverse(node, snapshot, result, toRates);
    }

    [MethodImpl(Hot)]
    public override void Mix(double* target, double a, double* x, double b, double* y)
    {
        var (first, second, length) = (TLanes.Broadcast(a), TLanes.Broadcast(b), _stateLength);
        for (nint i = 0; i < length; i += TLanes.Count)
        {
            (first * TLanes.Load(x + i)).Plus(second, TLanes.Load(y + i)).Store(target + i);
        }
    }

    [MethodImpl(Hot)]
    public override void Advance(double* target, double* start, double length, double* slopes)
    {
        var (sixth, third, end, next) = (TLanes.Broadcast(length / 6), TLanes.Broadcast(length / 3), _stateLength, _snapshotLength);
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
            var rate = product.Rate.Values + (node * product.Rate.Stride);
            for (nint i = 0; i < _cohorts; i += TLanes.Count)
            {
                var state = TLanes.Load(snapshot + product.First + i) * TLanes.Load(snapshot + product.Second + i);
                Add(target + product.Target + i, factor * TLanes.Load(rate + i), state);
            }
        }
    }

    public override void Contacts(int node, double* target) => _forces.Contacts(node, target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes RateOf(in FlowCode flow, int node, nint i) => TLanes.Load(flow.Rate.Values + (node * flow.Rate.Stride) + i);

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
    private static void Move(in FlowCode flow, double* slope, TLanes people)
    {
        if (flow.From >= 0)
        {
            Add(slope + flow.From, people, TLanes.Broadcast(-1));
        }

        for (var into = flow.Into; *into >= 0; into++)
        {
            (TLanes.Load(slope + *into) + people).Store(slope + *into);
        }
    }

    /// <summary>A flow with its slots as offsets. A negative offset means none, and ends the list <c>into</c>.</summary>
    private readonly struct FlowCode(Operand rate, nint driver, nint force, nint from, nint* into)
    {
        public readonly Operand Rate = rate;
        public readonly nint Driver = driver;
        public readonly nint Force = force;
        public readonly nint From = from;
        public readonly nint* Into = into;
    }
}
