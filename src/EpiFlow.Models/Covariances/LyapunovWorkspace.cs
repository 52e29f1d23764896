using System.Numerics;
using System.Numerics.Tensors;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Covariances;

/// <summary>What the stages of the covariance share: J, B and the contacts in the covariance's precision, and scratch blocks.</summary>
internal sealed unsafe class LyapunovWorkspace<T, TLanes>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly MeanPath _path;
    private readonly List<nint> _scratch = [];
    private readonly Dictionary<double, nint> _constants = [];
    private readonly double* _contactRows;
    private readonly T* _narrowedRows;
    private readonly int _width;
    private readonly DenseTerms? _denseTerms;

    public LyapunovWorkspace(MeanPath path, Linearisation linearisation)
    {
        _path = path;
        Linearisation = linearisation;
        Cohorts = path.Model.Cohorts;
        _width = path.Model.Width;
        Kernel = new(Cohorts);

        // A register may be wider than a slot, and read on into the spare numbers at the end.
        Coefficients = Arena.Allocate<T>(linearisation.Length + TLanes.Count);
        _narrowedRows = Arena.Allocate<T>((Cohorts * _width) + TLanes.Count);
        _contactRows = Arena.Allocate<double>(Cohorts * _width);
        _denseTerms = path.Model.IsCoupled ? new DenseTerms(path, linearisation.Tracked) : null;
        Dense = _denseTerms is null ? null : new DenseBlocks<T, TLanes>(_denseTerms, Arena, Cohorts);
        Contacts = NewBlock();
        Temporary = NewBlock();
        Identity = NewBlock();
        Ones = NewBlock();
        for (var k = 0; k < Cohorts * Cohorts; k++)
        {
            var (i, j) = Math.DivRem(k, Cohorts);
            Identity[Kernel.Index(i, i)] = Ones[Kernel.Index(i, j)] = T.One;
        }
    }

    public BlockKernel<T, TLanes> Kernel { get; }

    public Linearisation Linearisation { get; }

    /// <summary>Null for a model that has none.</summary>
    public DenseBlocks<T, TLanes>? Dense { get; }

    public Arena Arena => _path.Rates.Arena;

    public int Cohorts { get; }

    public T* Coefficients { get; }

    /// <summary>Kᵀ, where force = K · infectious.</summary>
    public T* Contacts { get; }

    public T* Identity { get; }

    public T* Ones { get; }

    public T* Temporary { get; }

    public T* NewBlock() => Arena.Allocate<T>(Kernel.Length);

    public BlockMatrix<T> NewMatrix() => new(Arena, Linearisation.Tracked.Length, Kernel.Length);

    public T* Scratch(int index)
    {
        while (_scratch.Count <= index)
        {
            _scratch.Add((nint)NewBlock());
        }

        return (T*)_scratch[index];
    }

    /// <summary>One factor for every cohort.</summary>
    public T* Constant(double value)
    {
        if (!_constants.TryGetValue(value, out var factors))
        {
            _constants[value] = factors = (nint)Arena.Copy<T>([.. Enumerable.Repeat(T.CreateTruncating(value), _width + TLanes.Count)]);
        }

        return (T*)factors;
    }

    /// <summary>Sets J and B, times a factor, at the snapshot of the last <see cref="MoveTo"/>.</summary>
    public void SetCoefficients(int step, int substeps, double scale)
    {
        Linearisation.Evaluate(step, substeps, scale);
        Narrow(Linearisation.Coefficients, Coefficients, Linearisation.Length);
        Dense?.Load(scale);
    }

    /// <summary>Evaluates the contacts and the dense terms at a snapshot of the path.</summary>
    public void MoveTo(int step, int substeps)
    {
        _denseTerms?.Evaluate(step, substeps);
        _path.Drift.Contacts(_path.Node(step, substeps), _contactRows);
        Narrow(_contactRows, _narrowedRows, Cohorts * _width);
        var target = Contacts;
        for (var column = 0; column < Cohorts; column += TLanes.Count)
        {
            for (var row = 0; row < Cohorts; row++, target += TLanes.Count)
            {
                if (TLanes.Count <= _width)
                {
                    TLanes.Load(_narrowedRows + (row * _width) + column).Store(target);
                }
                else
                {
                    new Span<T>(_narrowedRows + (row * _width), _width).CopyTo(new(target, _width));
                }
            }
        }
    }

    private static void Narrow(double* source, T* target, int length) =>
        TensorPrimitives.ConvertTruncating(new ReadOnlySpan<double>(source, length), new Span<T>(target, length));
}
