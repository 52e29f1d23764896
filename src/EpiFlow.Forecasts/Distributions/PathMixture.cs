namespace EpiFlow.Forecasts.Distributions;

/// <summary>The mixture of several forecasters' sample paths.</summary>
internal static class PathMixture
{
    /// <summary>
    /// Takes whole paths from each part in proportion to its weight, by systematic resampling, so that it needs no random numbers.
    /// The parts have the same periods, and the weights sum to 1.
    /// </summary>
    public static SamplePaths Of(IReadOnlyList<SamplePaths> parts, IReadOnlyList<double> weights)
    {
        var count = parts.Max(part => part.ByHorizon[0].Length);
        var chosen = new List<(SamplePaths Part, int Path)>(count);
        var cumulative = 0.0;
        foreach (var (part, weight) in parts.Zip(weights))
        {
            cumulative += weight;
            var share = (int)Math.Round(cumulative * count) - chosen.Count;
            chosen.AddRange(Enumerable.Range(0, share).Select(k => (part, (int)((k + 0.5) * part.ByHorizon[0].Length / share))));
        }

        var periods = Enumerable.Range(0, parts[0].ByHorizon.Length);
        return new([.. periods.Select(period => chosen.Select(each => each.Part.ByHorizon[period][each.Path]).ToArray())]);
    }
}
