using System.Runtime.CompilerServices;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Dynamics;

/// <summary>The vector code for the forces of infection, which at given rates are linear in the state.</summary>
internal sealed unsafe class ForceKernel<TLanes>
    where TLanes : struct, ILanes<TLanes, double>
{
    private readonly (nint Offset, (nint Offset, Operand Weight)[] Sources)[] _forces;
    private readonly ContactOperands[] _settings;
    private readonly double* _input;
    private readonly double* _output;
    private readonly nint _cohorts;
    private readonly nint _width;

    public ForceKernel(Rates rates)
    {
        var model = rates.Model;
        _cohorts = model.Cohorts;
        _width = model.Width;
        _input = rates.Arena.Allocate<double>(_width);
        _output = rates.Arena.Allocate<double>(_width);
        _forces = [.. model.Forces.Select(force =>
            (force.Slot * _width, force.Sources.Select(source => (source.Class * _width, rates[source.Weight])).ToArray()))];
        _settings =
        [
            .. model.ContactSettings.Select(setting => new ContactOperands(
                rows: Square((i, j) => setting.PerHead[i][j]),
                columns: Square((i, j) => setting.PerHead[j][i]),
                rates[setting.Activity],
                rates[setting.Exposure])),
        ];

        double* Square(Func<int, int, double> element) => rates.Arena.Copy<double>([..
            from i in Enumerable.Range(0, model.Width)
            from j in Enumerable.Range(0, model.Width)
            select Math.Max(i, j) < model.Cohorts ? element(i, j) : 0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(int node, double* state)
    {
        foreach (var (offset, sources) in _forces)
        {
            double* force = state + offset, infectious = force + _width, met = infectious + _width;
            for (nint i = 0; i < _cohorts; i += TLanes.Count)
            {
                default(TLanes).Store(force + i);
                default(TLanes).Store(infectious + i);
            }

            foreach (ref readonly var source in sources.AsSpan())
            {
                AddProduct(infectious, source.Weight.At(node), state + source.Offset);
            }

            foreach (ref readonly var setting in _settings.AsSpan())
            {
                Apply(setting.Columns, setting.Activity.At(node), infectious, met);
                AddProduct(force, setting.Exposure.At(node), met);
                met += _width;
            }
        }
    }

    /// <summary>
    /// Passes the adjoints in the forces' slots of <paramref name="result"/> on to its classes, and if asked to the rates.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reverse(int node, double* snapshot, double* result, bool toRates)
    {
        foreach (var (offset, sources) in _forces)
        {
            double* byForce = result + offset, byInfectious = byForce + _width;
            double* infectious = snapshot + offset + _width, met = infectious + _width;
            foreach (ref readonly var setting in _settings.AsSpan())
            {
                Apply(setting.Rows, setting.Exposure.At(node), byForce, _output);
                AddProduct(byInfectious, setting.Activity.At(node), _output);
                if (toRates)
                {
                    AddProduct(setting.Exposure.AdjointsAt(node), byForce, met);
                    AddProduct(setting.Activity.AdjointsAt(node), _output, infectious);
                }

                met += _width;
            }

            foreach (ref readonly var source in sources.AsSpan())
            {
                AddProduct(result + source.Offset, source.Weight.At(node), byInfectious);
                if (toRates)
                {
                    AddProduct(source.Weight.AdjointsAt(node), snapshot + source.Offset, byInfectious);
                }
            }
        }
    }

    /// <inheritdoc cref="Drift.Contacts"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Contacts(int node, double* target)
    {
        var cohorts = _cohorts;
        var width = _width;
        var first = true;
        foreach (ref readonly var setting in _settings.AsSpan())
        {
            var activity = setting.Activity.At(node);
            for (nint i = 0; i < cohorts; i += TLanes.Count)
            {
                var exposure = TLanes.Load(setting.Exposure.At(node) + i);
                for (nint j = 0, at = i; j < cohorts; j++, at += width)
                {
                    var sum = first ? default : TLanes.Load(target + at);
                    sum.Plus(exposure * TLanes.Broadcast(activity[j]), TLanes.Load(setting.Columns + at)).Store(target + at);
                }
            }

            first = false;
        }
    }

    /// <summary>Adds the product of two slots to a third, cohort by cohort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddProduct(double* target, double* left, double* right)
    {
        for (nint i = 0, cohorts = _cohorts; i < cohorts; i += TLanes.Count)
        {
            TLanes.Load(target + i).Plus(TLanes.Load(left + i), TLanes.Load(right + i)).Store(target + i);
        }
    }

    /// <summary>Sets the target to <c>Σ_j scale[j] · vector[j] · matrix[j]</c>, in four independent sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(double* matrix, double* scale, double* vector, double* target)
    {
        var cohorts = _cohorts;
        var width = _width;
        var input = _input;
        for (nint i = 0; i < cohorts; i += TLanes.Count)
        {
            (TLanes.Load(scale + i) * TLanes.Load(vector + i)).Store(input + i);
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
    private readonly struct ContactOperands(double* rows, double* columns, Operand activity, Operand exposure)
    {
        public readonly double* Rows = rows;
        public readonly double* Columns = columns;
        public readonly Operand Activity = activity;
        public readonly Operand Exposure = exposure;
    }
}
