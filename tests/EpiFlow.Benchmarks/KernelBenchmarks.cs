using BenchmarkDotNet.Attributes;
using EpiFlow.Models.Kernels;
using EpiFlow.Models.Likelihood;

namespace EpiFlow.Benchmarks;

/// <summary>The study's likelihood at each vector width and precision, for work on the kernels.</summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    private KalmanFilter? _filter;
    private double[] _mode = [];

    [Params(512, 256, 128)]
    public int Bits { get; set; }

    [Params(true, false)]
    public bool SinglePrecision { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var study = Shared.Study;
        _filter = new(new(study.Model, study.Series), new(1.75, 2, SinglePrecision), width: (VectorWidth)Bits);
        _mode = study.Points[0].Values;
    }

    [Benchmark]
    public double Likelihood() => _filter!.LogLikelihood(_mode);
}
