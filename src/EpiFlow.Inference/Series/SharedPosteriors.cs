using EpiFlow.Forecasts.Results;

namespace EpiFlow.Inference.Series;

/// <summary>
/// Each region's weights on the design: its own likelihood, tempered, times the mean likelihood of the other regions as a prior.
/// </summary>
internal sealed class SharedPosteriors
{
    /// <summary>The number of draws that stand for a posterior in forecasts.</summary>
    private const int DrawCount = 16;

    /// <summary>The power on a region's likelihood. It is below 1 since the model is not the truth, and the design is coarse.</summary>
    private const double Tempering = 0.5;

    /// <summary>The power on the other regions' mean likelihood, when there are many.</summary>
    private const double Sharing = 0.7;

    private readonly IReadOnlyList<SeriesFit?> _fits;
    private readonly double[] _sums = new double[SeriesParameters.DesignSize];
    private readonly int _fitted;

    /// <param name="fits">By region. One that is null takes what the others say.</param>
    public SharedPosteriors(IReadOnlyList<SeriesFit?> fits)
    {
        _fits = fits;
        foreach (var fit in fits.OfType<SeriesFit>())
        {
            _fitted++;
            for (var k = 0; k < _sums.Length; k++)
            {
                _sums[k] += fit.Support[k];
            }
        }
    }

    /// <summary>The posterior probability of each draw of the design.</summary>
    public double[] Weights(int region)
    {
        var own = _fits[region]?.Support ?? new float[_sums.Length];
        double[] logs = [.. _sums.Select((sum, k) => (Tempering * own[k]) + (Sharing * (sum - own[k]) / (_fitted + 1)))];
        return EvidenceWeights.Of(logs);
    }

    /// <summary>Equally likely draws, by systematic resampling from the heaviest down.</summary>
    public IReadOnlyList<SeriesParameters> Draws(int region)
    {
        List<SeriesParameters> draws = [];
        var below = 0.0;
        foreach (var (k, weight) in Weights(region).Index().OrderByDescending(entry => entry.Item))
        {
            below += weight;
            while (draws.Count + 0.5 < below * DrawCount)
            {
                draws.Add(SeriesParameters.Design[k]);
            }
        }

        return draws;
    }
}
