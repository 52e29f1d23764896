using System.Runtime.CompilerServices;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Dynamics;

/// <summary>The vector code for the forces of infection, which are the only link between cohorts and are linear in the state.</summary>
internal sealed unsafe class ForceKernel<TLanes>
    where TLanes : struct, ILanes<TLanes, double>
{
    private readonly (nint Offset, (nint Offset, Operand Weight)[] Sources)[] _forces;
    private readonly Setting[] _settings;
    private readonly double* _input;
    private readonly double* _output;
    private readonly nint _cohorts;
    private readonly nint _width;

    public ForceKernel(Rates rates)
    {
        var model = rates.Model;
        (_cohorts, _width) = (model.Cohorts, model.Width);
        _input = rates.Arena.Allocate<double>(_width);
        _output = rates.Arena.Allocate<double>(_width);
        _forces = [.. model.Forces.Select(force =>
            (force.Slot * _width, force.Sources.Select(source => (source.Class * _width, rates[source.Weight])).ToArray()))];
        _settings = [.. model.Settings.Select(setting => new Setting(
            Square((i, j) => setting.PerHead[i][j]), Square((i, j) => setting.PerHead[j][i]), rates[setting.Activity],
                rates[setting.Exposure]))];

        double* Square(Func<int, int, double> element) => rates.Arena.Copy<double>([..
            from i in Enumerable.Range(0, model.Width)
            from j in Enumerable.Range(0, model.Width)
            select Math.Max(i, j) < model.Cohorts ? element(i, j) : 0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(int node, double* state)
    {
        var (cohorts, width) = (_cohorts, _width);
        foreach (var (offset, sources) in _forces)
        {
            double* force = state + offset, infectious = force + width, met = infectious + width;
            for (nint i = 0; i < cohorts; i += TLanes.Count)
            {
                var sum = default(TLanes);
                foreach (ref readonly var source in sources.AsSpan())
                {
                    sum = sum.Plus(At(source.Weight, node, i), TLanes.Load(state + source.Offset + i));
                }

                sum.Store(infectious + i);
                default(TLanes).Store(force + i);
            }

            foreach (ref readonly var setting in _settings.AsSpan())
            {
                Apply(setting.Columns, setting.Activity, node, infectious, met);
                for (nint i = 0; i < cohorts; i += TLanes.Count)
                {
                    Add(force + i, At(setting.Exposure, node, i), TLanes.Load(met + i));
                }

                met += width;
            }
        }
    }

    /// <summary>
    /// Passes the adjoints in the forces' slots of <paramref name="result"/> on to its classes, and if asked to the rates.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reverse(int node, double* snapshot, double* result, bool toRates)
    {
        var (cohorts, width) = (_cohorts, _width);
        foreach (var (offset, sources) in _forces)
        {
            double* byForce = result + offset, byInfectious = byForce + width, infectious = snapshot + offset + width,
                met = infectious + width;
            foreach (ref readonly var setting in _settings.AsSpan())
            {
                Apply(setting.Rows, setting.Exposure, node, byForce, _output);
                for (nint i = 0; i < cohorts; i += TLanes.Count)
                {
                    Add(byInfectious + i, At(setting.Activity, node, i), TLanes.Load(_output + i));
                    if (toRates)
                    {
                        Add(AdjointAt(setting.Exposure, node, i), TLanes.Load(byForce + i), TLanes.Load(met + i));
                        Add(AdjointAt(setting.Activity, node, i), TLanes.Load(_output + i), TLanes.Load(infectious + i));
                    }
                }

                met += width;
            }

            foreach (ref readonly var source in sources.AsSpan())
            {
                for (nint i = 0; i < cohorts; i += TLanes.Count)
                {
                    Add(result + source.Offset + i, At(source.Weight, node, i), TLanes.Load(byInfectious + i));
                    if (toRates)
                    {
                        Add(AdjointAt(source.Weight, node, i), TLanes.Load(snapshot + source.Offset + i), TLanes.Load(byInfectious + i));
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Contacts(int node, double* target)
    {
        var (cohorts, width, first) = (_cohorts, _width, true);
        foreach (ref readonly var setting in _settings.AsSpan())
        {
            var activity = setting.Activity.Values + (node * setting.Activity.Stride);
            for (nint i = 0; i < cohorts; i += TLanes.Count)
            {
                var exposure = At(setting.Exposure, node, i);
                for (nint j = 0, at = i; j < cohorts; j++, at += width)
                {
                    var sum = first ? default : TLanes.Load(target + at);
                    sum.Plus(exposure * TLanes.Broadcast(activity[j]), TLanes.Load(setting.Columns + at)).Store(target + at);
                }
            }

            first = false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes At(in Operand rate, int node, nint i) => TLanes.Load(rate.Values + (node * rate.Stride) + i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* AdjointAt(in Operand rate, int node, nint i) => rate.Adjoints + (node * rate.Stride) + i;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(double* target, TLanes left, TLanes right) => TLanes.Load(target).Plus(left, right).Store(target);

    /// <summary>Sets the target to <c>Σ_j scale[j] · vector[j] · matrix[j]</c>, in four independent sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Apply(double* matrix, in Operand scale, int node, double* vector, double* target)
    {
        var (cohorts, width) = (_cohorts, _width);
        var input = _input;
        for (nint i = 0; i < cohorts; i += TLanes.Count)
        {
            (At(scale, node, i) * TLanes.Load(vector + i)).Store(input + i);
        }

        for (nint i = 0; i < cohorts; i += TLanes.Count)
        {
            TLanes a = default, b = default, c = default, d = default;
            var row = matrix + i;
            for (nint j = 0; j < cohorts; j += 4, row += 4 * width)
            {
                a = a.Plus(TLanes.Broadcast(input[j]), TLanes.Load(row));
                b = b.Plus(TLanes.Broadcast(input[j + 1]), TLanes.Load(row + width));
                c = c.Plus(TLanes.Broadcast(input[j + 2]), TLanes.Load(row + (2 * width)));
                d = d.Plus(TLanes.Broadcast(input[j + 3]), TLanes.Load(row + (3 * width)));
            }

            (a + b + (c + d)).Store(target + i);
        }
    }

    /// <summary>A setting's contacts per head, by rows and by columns, padded with zeros to a square.</summary>
    private readonly struct Setting(double* rows, double* columns, Operand activity, Operand exposure)
    {
        public readonly double* Rows = rows;
        public readonly double* Columns = columns;
        public readonly Operand Activity = activity;
        public readonly Operand Exposure = exposure;
    }
}
