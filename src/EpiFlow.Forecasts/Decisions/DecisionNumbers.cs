using EpiFlow.Forecasts.Distributions;

namespace EpiFlow.Forecasts.Decisions;

/// <summary>
/// What a forecast says of the events that decisions rest on. Each chance is the share of whole sample paths on which the event happens,
/// which the periods' quantiles could not give: a high week tends to follow a high week.
/// </summary>
internal sealed class DecisionNumbers
{
    /// <summary>How sure the rise to a peak, and the fall from it, must each be. Noise about a level gives a half.</summary>
    private const double MinChanceOfTurn = 2.0 / 3;

    /// <summary>By path, then by period.</summary>
    private readonly double[][] _paths;

    /// <param name="latest">The newest value, allowing for late reports; null if it is missing.</param>
    /// <param name="wholeNumbers">Whether the series is a count, so that a path at 0.2 is no rise from 0.</param>
    public DecisionNumbers(SamplePaths paths, double? latest, bool wholeNumbers)
    {
        Periods = paths.ByHorizon.Length;
        Latest = latest is { } value ? Rounded(value) : null;
        _paths = new double[paths.ByHorizon[0].Length][];
        for (var path = 0; path < _paths.Length; path++)
        {
            _paths[path] = Array.ConvertAll(paths.ByHorizon, period => Rounded(period[path]));
        }

        double Rounded(double value) => wholeNumbers ? Math.Round(value, MidpointRounding.AwayFromZero) : value;
    }

    public int Periods { get; }

    public double? Latest { get; }

    /// <summary>The sum over all the periods.</summary>
    public Estimate Total => field ??= Estimate.Of(Array.ConvertAll(_paths, path => path.Sum()));

    /// <summary>The highest of the periods.</summary>
    public Estimate Highest => field ??= Estimate.Of(Array.ConvertAll(_paths, path => path.Max()));

    /// <summary>The likeliest period of a peak, from 0; null unless the horizon shows both a rise to it and a fall from it.</summary>
    public int? PeakPeriod
    {
        get
        {
            var likeliest = Enumerable.Range(0, Periods).MaxBy(ChanceHighest);
            var falls = Share(path => path[likeliest] > path[^1]);
            return ChanceOfRise(likeliest) >= MinChanceOfTurn && falls >= MinChanceOfTurn ? likeliest : null;
        }
    }

    /// <summary>That a period, counted from 0, is above a level.</summary>
    public double ChanceAbove(double level, int period) => Share(path => path[period] > level);

    public double ChanceEverAbove(double level) => Share(path => path.Max() > level);

    /// <summary>That a period is above the latest value.</summary>
    public double? ChanceOfRise(int period) => Latest is { } latest ? ChanceAbove(latest, period) : null;

    public double? ChanceOfFall(int period) => Latest is { } latest ? Share(path => path[period] < latest) : null;

    /// <summary>That a period is the highest of those forecast. Periods that tie share a path.</summary>
    public double ChanceHighest(int period) => _paths.Average(path =>
    {
        var highest = path.Max();
        return path[period] == highest ? 1.0 / path.AsSpan().Count(highest) : 0;
    });

    private double Share(Func<double[], bool> happens) => _paths.Count(happens) / (double)_paths.Length;
}
