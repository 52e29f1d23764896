using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using EpiFlow.Benchmarks;
using EpiFlow.Models.Definition;

// Each benchmark compares things timed in this one run, since times from different runs or machines say little.
var benchmarks = new Dictionary<string, Action>
{
    ["likelihood"] = LikelihoodTargets.Measure,
    ["screening"] = ScreeningRates.Measure,
    ["scaling"] = ScalingTargets.Measure,
    ["pipeline"] = PipelineTargets.Measure,
    ["shipped"] = ShippedTargets.Measure,
    ["regions"] = RegionTargets.Measure,
    ["mobility"] = MobilityTargets.Measure,
    ["long-table"] = LongTableTargets.Measure,
    ["small-counts"] = SmallCountCoverage.Measure,
    ["measles-restart"] = () => RecurrentEpidemics.Measure(LikelihoodKind.Restart),
    ["measles-path"] = () => RecurrentEpidemics.Measure(LikelihoodKind.Path),
    ["soak"] = Soak.Measure,
    ["kernels"] = () => BenchmarkRunner.Run<KernelBenchmarks>(
        DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))),
};

if (args.Except(benchmarks.Keys).Any() || !Directory.Exists(Shared.Folder))
{
    Console.Error.WriteLine(
        $"Run from the clone's root, beside ../shared, naming any of: {string.Join(", ", benchmarks.Keys)}. With none, all run.");
    return 2;
}

System.Globalization.CultureInfo.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
foreach (var name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    Console.WriteLine($"\n# {name}");
    benchmarks[name]();
}

return 0;
