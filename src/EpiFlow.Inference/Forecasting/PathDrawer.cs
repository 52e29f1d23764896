using System.Numerics.Tensors;
using EpiFlow.Forecasts.Results;
using EpiFlow.Models;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Measuring;
using EpiFlow.Models.Randomness;
using EpiFlow.Models.Simulation;

namespace EpiFlow.Inference.Forecasting;

/// <summary>The numbers that one path gives, as <see cref="PathLabels"/> names them. All but the series may be empty.</summary>
internal sealed record DrawnPaths(
    List<double> Series, List<double> Classes, List<double> Growth, List<double> Activity, List<(DerivedKey Key, double Value)> Derived);

/// <summary>
/// Follows one posterior draw: along its mean path, and along a stochastic path that is conditional on the data inside the window
/// and simulated in whole people after it. It serves one thread.
/// </summary>
internal sealed class PathDrawer
{
    private readonly CompiledModel _model;
    private readonly ConditionalPaths _conditional;
    private readonly Simulator _simulator;
    private readonly NextGeneration _generation;
    private readonly DailyActivity _activity;
    private readonly DerivedValues _derived;

    public PathDrawer(CompiledModel model, Resolution resolution, double lastDay, IReadOnlyList<DerivedQuantity> derived)
    {
        _derived = new DerivedValues(model, derived);
        _model = model;
        _conditional = new(model, resolution, lastDay);
        _simulator = Simulator.Create(
            model, model.WindowEnd, Mean.Stops[_conditional.WindowStops..], resolution.Step, SimulationMethod.Auto);
        _simulator.EarlierAscertainment = (series, cell) =>
            _conditional.Measurements.Ascertainments[series]!.Mean(Mean.NodeOf(_conditional.WindowStops - 1), cell);
        _generation = new(Mean);
        _activity = new(model, lastDay);
    }

    private MeanPath Mean => _conditional.Path;

    private ObservationModel[] ObservationModels => _conditional.Measurements.ObservationModels;

    /// <summary>Draws paths that share one filter. Each is a fault where the parameters are impossible.</summary>
    /// <param name="streams">One for each path.</param>
    /// <param name="inDetail">Whether the last path also gives the nowcast, growth, activity and derived quantities.</param>
    public (DrawnPaths? Paths, Fault? Fault)[] Draw(double[] parameters, RandomStream[] streams, bool inDetail)
    {
        if (_conditional.Prepare(parameters) is { } impossible)
        {
            return [.. streams.Select(_ => ((DrawnPaths?)null, (Fault?)impossible))];
        }

        List<double> means = [];
        for (var stop = 0; stop < Mean.Stops.Length; stop++)
        {
            AddSeries(means, stop, series => ObservationModels[series].Means(Mean.NodeOf(stop), Mean.StateAt(stop)));
        }

        // The detail comes last because it may overwrite the mean path.
        return [.. streams.Select((random, k) => DrawOne(parameters, means, random, inDetail && k == streams.Length - 1))];
    }

    private (DrawnPaths? Paths, Fault? Fault) DrawOne(double[] parameters, List<double> means, RandomStream random, bool inDetail)
    {
        _conditional.Draw(random);
        var paths = new DrawnPaths([.. means], [], [], [], []);
        var window = _conditional.WindowStops;
        for (var stop = 0; stop < window; stop++)
        {
            AddSeries(paths.Series, stop, series => ObservationModels[series].Draw(Mean.NodeOf(stop), _conditional.StateAt(stop), random));
        }

        var start = _conditional.StateAt(window - 1);
        foreach (var counter in Mean.Stops[window - 1].Resets)
        {
            start.Slice(counter * _model.Width, _model.Width).Clear();
        }

        List<(double Day, double[] State)> states = inDetail && _activity.NeedsStates ? [.. WindowStates()] : [];
        var fault = _simulator.Run(parameters, start, random, stop =>
        {
            if (stop >= 0)
            {
                AddSeries(paths.Series, window + stop, series => _simulator.Report(series, random));
                states.AddRange(states.Count > 0 ? [(_simulator.Stops[stop].Day, _simulator.State.ToArray())] : []);
            }
        });
        if (inDetail && fault is null)
        {
            paths.Derived.AddRange(_derived.OfPath(parameters, _conditional, _generation));
            paths.Activity.AddRange(_activity.At(parameters, states));
            AddDetail(paths);
        }

        return (fault is null ? paths : null, fault);
    }

    private static void AddWithTotal(List<double> numbers, ReadOnlySpan<double> parts)
    {
        // A Gaussian path can dip below zero in a nearly empty compartment.
        foreach (var part in parts.Length > 1 ? parts : [])
        {
            numbers.Add(Math.Max(part, 0));
        }

        numbers.Add(Math.Max(TensorPrimitives.Sum(parts), 0));
    }

    private void AddSeries(List<double> numbers, int stop, Func<int, double[]> report)
    {
        foreach (var reading in Mean.Stops[stop].Readings)
        {
            AddWithTotal(numbers, report(reading.Series));
        }
    }

    private IEnumerable<(double Day, double[] State)> WindowStates() => Enumerable.Range(-1, _conditional.WindowStops + 1)
        .Select(stop => (stop < 0 ? 0 : Mean.Stops[stop].Day, _conditional.StateAt(stop).ToArray()));

    private void AddDetail(DrawnPaths paths)
    {
        foreach (var kind in Enum.GetValues<PathKind>())
        {
            for (var stop = -1; stop < _conditional.WindowStops; stop++)
            {
                var state = kind == PathKind.Deterministic ? Mean.StateAt(stop) : _conditional.StateAt(stop);
                for (var index = 0; index < _model.Classes; index++)
                {
                    AddWithTotal(paths.Classes, state.Slice(index * _model.Width, _model.Cohorts));
                }
            }
        }

        for (var stop = -1; stop < _conditional.WindowStops && _model.Forces.Count > 0; stop++)
        {
            // A restarted path is only a prediction, and would leave the state's own uncertainty out of the growth.
            if (_conditional.FollowsData)
            {
                Mean.Overwrite(stop, _conditional.StateAt(stop));
            }

            var (reproduction, growth) = _generation.At(stop);
            paths.Growth.AddRange(reproduction, growth, _generation.OverallAt(stop));
        }
    }
}
