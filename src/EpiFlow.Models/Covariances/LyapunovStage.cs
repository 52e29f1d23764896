using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Covariances;

/// <summary>
/// One Runge-Kutta stage of the covariance, <c>output = Σ weight · earlier + J·input + input·Jᵀ + B</c>, compiled from the
/// structure of J and B into a list of block operations.
/// </summary>
internal sealed unsafe class LyapunovStage<T, TLanes>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly LyapunovWorkspace<T, TLanes> _work;
    private readonly BlockMatrix<T> _input;
    private readonly List<Instruction> _program = [];
    private readonly Dictionary<(Scratch, int, int), nint> _made = [];

    public LyapunovStage(LyapunovWorkspace<T, TLanes> work, BlockMatrix<T> input, BlockMatrix<T> output,
        params (double Weight, BlockMatrix<T> Matrix)[] earlier)
    {
        _work = work;
        _input = input;
        for (var a = 0; a < work.Linearisation.Tracked.Length; a++)
        {
            for (var b = 0; b <= a; b++)
            {
                var carried = earlier.Select(term => new BlockTerm<T>(term.Matrix[a, b], work.Constant(term.Weight), byRow: false));
                Combine(output[a, b], [.. carried, .. Drift(a, b), .. Noise(a, b)]);
                AddDenseProducts(output[a, b], a, b);
            }
        }
    }

    private enum Scratch
    {
        Mirror,
        WithForce,
        ForceWith,
        SharedRows,
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        var kernel = _work.Kernel;
        foreach (ref readonly var instruction in CollectionsMarshal.AsSpan(_program))
        {
            if (instruction.Terms != null)
            {
                kernel.Combine(instruction.Target, instruction.Terms, instruction.Count);
            }
            else if (instruction.Count > 0)
            {
                kernel.Multiply(instruction.Target, instruction.Source, instruction.Right, instruction.Count, instruction.Adds);
            }
            else
            {
                kernel.Transpose(instruction.Target, instruction.Source);
            }
        }
    }

    /// <summary>The terms of a block of <c>J·input + input·Jᵀ</c>: within cohorts, and then through the forces.</summary>
    private List<BlockTerm<T>> Drift(int a, int b)
    {
        var jacobian = _work.Linearisation.Jacobian;
        var effects = _work.Linearisation.Effects;
        return
        [
            .. jacobian.Where(entry => entry.Key.Row == a).Select(entry => ByRow(Input(entry.Key.Column, b), entry.Value)),
            .. jacobian.Where(entry => entry.Key.Row == b).Select(entry => ByColumn(Input(a, entry.Key.Column), entry.Value)),
            .. effects.Where(effect => effect.Key.Slot == a).Select(effect => ByRow(ForceWith(effect.Key.Force, b), effect.Value)),
            .. effects.Where(effect => effect.Key.Slot == b).Select(effect => ByColumn(WithForce(a, effect.Key.Force), effect.Value)),
        ];
    }

    /// <summary>The terms of a block of B: each cohort's own noise, and then what they share.</summary>
    private List<BlockTerm<T>> Noise(int a, int b)
    {
        var linear = _work.Linearisation;
        var shared = linear.SharedByColumn.Where(noise => noise.Key.Slot == b && linear.SharedByRow.ContainsKey((noise.Key.Flow, a)));
        var dense = (_work.Dense?.Noise ?? []).Where(noise => noise.Row == a && noise.Column == b);
        return
        [
            .. linear.Noise.Where(noise => noise.Key == (a, b)).Select(noise => ByColumn(_work.Identity, noise.Value)),
            .. shared.Select(noise => ByColumn(SharedRows(noise.Key.Flow, a), noise.Value)),
            .. dense.Select(noise => new BlockTerm<T>(noise.Block, _work.Constant(1), byRow: false)),
        ];
    }

    /// <summary>Adds the terms of a block of <c>J·input + input·Jᵀ</c> that come from J's dense blocks.</summary>
    private void AddDenseProducts(T* target, int a, int b)
    {
        foreach (var entry in _work.Dense?.Jacobian ?? [])
        {
            if (entry.Row == a)
            {
                var right = Input(entry.Column, b);
                _program.Add(new(target, entry.Block, count: entry.Depth, right: right, adds: true));
            }

            if (entry.Row == b)
            {
                var left = Input(a, entry.Column);
                _program.Add(new(target, left, count: entry.Depth, right: entry.Transposed, adds: true));
            }
        }
    }

    private BlockTerm<T> ByRow(T* block, int coefficient) => new(block, _work.Coefficients + coefficient, byRow: true);

    private BlockTerm<T> ByColumn(T* block, int coefficient) => new(block, _work.Coefficients + coefficient, byRow: false);

    /// <summary>The covariance of two slots.</summary>
    private T* Input(int a, int b)
    {
        if (a < b && IsNew((Scratch.Mirror, a, b), out var block))
        {
            _program.Add(new(block, _input[b, a]));
        }

        return a < b ? (T*)_made[(Scratch.Mirror, a, b)] : _input[a, b];
    }

    /// <summary>The covariance of a slot with a force of infection.</summary>
    private T* WithForce(int slot, int force)
    {
        if (IsNew((Scratch.WithForce, slot, force), out var block))
        {
            var sources = _work.Linearisation.Weights.Where(weight => weight.Key.Force == force);
            Combine(_work.Temporary, [.. sources.Select(source => ByColumn(Input(slot, source.Key.Slot), source.Value))]);
            _program.Add(new(block, _work.Temporary, count: _work.Cohorts, right: _work.Contacts));
        }

        return block;
    }

    private T* ForceWith(int force, int slot)
    {
        if (IsNew((Scratch.ForceWith, force, slot), out var block))
        {
            _program.Add(new(block, WithForce(slot, force)));
        }

        return block;
    }

    /// <summary>A block whose every column is the noise that a flow shares across the cohorts of a slot.</summary>
    private T* SharedRows(int flow, int slot)
    {
        if (IsNew((Scratch.SharedRows, flow, slot), out var block))
        {
            Combine(block, [ByRow(_work.Ones, _work.Linearisation.SharedByRow[(flow, slot)])]);
        }

        return block;
    }

    private bool IsNew((Scratch, int, int) key, out T* block)
    {
        var isNew = !_made.ContainsKey(key);
        block = isNew ? _work.Scratch(_made.Count) : (T*)_made[key];
        _made[key] = (nint)block;
        return isNew;
    }

    private void Combine(T* target, List<BlockTerm<T>> terms) =>
        _program.Add(new(target, null, _work.Arena.Copy<BlockTerm<T>>([.. terms, default]), terms.Count));

    /// <summary>
    /// With terms, their sum; else with a count, the product of that many columns of the source with the right block, which may be
    /// added to the target; else the source's transpose.
    /// </summary>
    private readonly struct Instruction(T* target, T* source, BlockTerm<T>* terms = null, int count = 0, T* right = null, bool adds = false)
    {
        public readonly T* Target = target;
        public readonly T* Source = source;
        public readonly BlockTerm<T>* Terms = terms;
        public readonly int Count = count;
        public readonly T* Right = right;
        public readonly bool Adds = adds;
    }
}
