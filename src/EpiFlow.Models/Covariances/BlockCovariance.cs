using System.Numerics;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Kernels;
using EpiFlow.Models.Measuring;

namespace EpiFlow.Models.Covariances;

/// <summary>A <see cref="Covariance"/> held as blocks of one precision, and integrated by the classical Runge-Kutta method.</summary>
internal sealed unsafe class BlockCovariance<T, TLanes> : Covariance
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly MeanPath _path;
    private readonly LyapunovWorkspace<T, TLanes> _work;
    private readonly BlockMatrix<T> _sigma;
    private readonly LyapunovStage<T, TLanes>[] _stages;
    private readonly Conditioning<T, TLanes> _conditioning;
    private readonly List<BlockMatrix<T>> _copies = [];
    private readonly int[] _tracked;

    public BlockCovariance(MeanPath path, Linearisation linearisation)
    {
        _path = path;
        _work = new(path, linearisation);
        _tracked = linearisation.Tracked;
        _sigma = _work.NewMatrix();
        _conditioning = new(_work, _sigma, path.Model.Width);

        // The step's end is written in terms of the trial points rather than the slopes, so that a stage writes only one matrix.
        var second = _work.NewMatrix();
        var third = _work.NewMatrix();
        var fourth = _work.NewMatrix();
        _stages =
        [
            new(_work, _sigma, second, (1, _sigma)),
            new(_work, second, third, (1, _sigma)),
            new(_work, third, fourth, (1, _sigma)),
            new(_work, fourth, _sigma, (-1.0 / 3, _sigma), (1.0 / 3, second), (2.0 / 3, third), (1.0 / 3, fourth)),
        ];
    }

    public override void Clear() => _sigma.Numbers.Clear();

    public override void AddOuter(ReadOnlySpan<double> factor)
    {
        var width = _path.Model.Width;
        for (var a = 0; a < _tracked.Length; a++)
        {
            for (var i = 0; i < _work.Cohorts; i++)
            {
                var left = factor[(_tracked[a] * width) + i];
                for (var b = 0; b <= a && left != 0; b++)
                {
                    for (var j = 0; j < _work.Cohorts; j++)
                    {
                        _sigma[a, b][_work.Kernel.Index(i, j)] += T.CreateTruncating(left * factor[(_tracked[b] * width) + j]);
                    }
                }
            }
        }
    }

    public override void Scale(ReadOnlySpan<double> factors)
    {
        var width = _path.Model.Width;
        for (var a = 0; a < _tracked.Length; a++)
        {
            for (var b = 0; b <= a; b++)
            {
                var block = _sigma[a, b];
                for (var i = 0; i < _work.Cohorts; i++)
                {
                    var left = factors[(_tracked[a] * width) + i];
                    for (var j = 0; j < _work.Cohorts; j++)
                    {
                        block[_work.Kernel.Index(i, j)] *= T.CreateTruncating(left * factors[(_tracked[b] * width) + j]);
                    }
                }
            }
        }
    }

    public override void Advance(int step)
    {
        var h = _path.Grid[step].Length;
        var middle = _path.Substeps / 2;
        var end = _path.Substeps;
        _work.MoveTo(step, 0);
        _work.SetCoefficients(step, 0, h / 2);
        _stages[0].Run();
        _work.MoveTo(step, middle);
        _work.SetCoefficients(step, middle, h / 2);
        _stages[1].Run();
        _work.SetCoefficients(step, middle, h);
        _stages[2].Run();
        _work.MoveTo(step, end);
        _work.SetCoefficients(step, end, h / 6);
        _stages[3].Run();
    }

    public override int Condition(Batch batch, Gain gain) => _conditioning.Apply(batch, gain);

    public override void Reset(int slot)
    {
        var place = _work.Linearisation.IndexOfSlot(slot);
        for (var other = 0; other < _tracked.Length; other++)
        {
            new Span<T>(_sigma[Math.Max(place, other), Math.Min(place, other)], _work.Kernel.Length).Clear();
        }
    }

    public override void Save(int copy)
    {
        if (copy == _copies.Count)
        {
            _copies.Add(_work.NewMatrix());
        }

        _sigma.Numbers.CopyTo(_copies[copy].Numbers);
    }

    public override void AddProduct(int copy, ReadOnlySpan<double> weights, Span<double> state)
    {
        var kernel = _work.Kernel;
        var cohorts = _work.Cohorts;
        var width = _path.Model.Width;
        for (var a = 0; a < _tracked.Length; a++)
        {
            for (var b = 0; b <= a; b++)
            {
                var block = _copies[copy][a, b];
                var columnWeights = weights.Slice(_tracked[b] * width, cohorts);
                var columnState = state.Slice(_tracked[b] * width, cohorts);
                for (int i = 0, row = _tracked[a] * width; i < cohorts; i++, row++)
                {
                    var sum = 0.0;
                    var mirrored = a == b ? 0 : weights[row];
                    for (var j = 0; j < columnState.Length; j++)
                    {
                        var element = double.CreateTruncating(block[kernel.Index(i, j)]);
                        sum += element * columnWeights[j];
                        columnState[j] += element * mirrored;
                    }

                    state[row] += sum;
                }
            }
        }
    }
}
