using EpiFlow.Models.Definition;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Kernels;
using EpiFlow.Models.Measuring;

namespace EpiFlow.Models.Covariances;

/// <summary>The covariance Σ of the state about a mean path, given the data so far.</summary>
internal abstract class Covariance
{
    /// <summary>An observation with less variance than this for each person in its mean has none but rounding error.</summary>
    public const double MinVariancePerPerson = 1e-11;

    public static Covariance Create(MeanPath path, bool singlePrecision, bool everySlot, VectorWidth? width)
    {
        var linearisation = new Linearisation(path, everySlot);

        // The path likelihood keeps to blocks, so that its seeded results stay the same to the last bit.
        if (width is null && path.Model is { Cohorts: 1, Definition.Likelihood: LikelihoodKind.Restart })
        {
            return new ScalarCovariance(path, linearisation);
        }

        return (singlePrecision, width ?? VectorWidths.For(path.Model.Cohorts, singlePrecision ? sizeof(float) : sizeof(double))) switch
        {
            (true, VectorWidth.Bits512) => new BlockCovariance<float, Lanes512<float>>(path, linearisation),
            (true, VectorWidth.Bits256) => new BlockCovariance<float, Lanes256<float>>(path, linearisation),
            (true, _) => new BlockCovariance<float, Lanes128<float>>(path, linearisation),
            (false, VectorWidth.Bits512) => new BlockCovariance<double, Lanes512<double>>(path, linearisation),
            (false, VectorWidth.Bits256) => new BlockCovariance<double, Lanes256<double>>(path, linearisation),
            (false, _) => new BlockCovariance<double, Lanes128<double>>(path, linearisation),
        };
    }

    /// <summary>Sets Σ to zero, as for a state that is known.</summary>
    public abstract void Clear();

    /// <summary>Adds <c>u uᵀ</c>, where u is a state.</summary>
    public abstract void AddOuter(ReadOnlySpan<double> factor);

    /// <summary>Sets Σ to <c>D Σ D</c>, where the diagonal D is a state.</summary>
    public abstract void Scale(ReadOnlySpan<double> factors);

    /// <summary>Integrates dΣ/dt = JΣ + ΣJᵀ + B over a step of the path.</summary>
    public abstract void Advance(int step);

    /// <summary>Conditions on a batch and fills in its gain. Returns the index of a row with no variance of its own, or -1.</summary>
    public abstract int Condition(Batch batch, Gain gain);

    /// <summary>Starts a counter again from zero.</summary>
    public abstract void Reset(int slot);

    /// <summary>Keeps a copy of Σ. Copies are numbered from 0 without gaps.</summary>
    public abstract void Save(int copy);

    /// <summary>Adds a copy of Σ times <paramref name="weights"/> to a state.</summary>
    public abstract void AddProduct(int copy, ReadOnlySpan<double> weights, Span<double> state);
}
