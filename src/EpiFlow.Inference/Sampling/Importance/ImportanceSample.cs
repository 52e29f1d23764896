using EpiFlow.Inference.Numerics;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Sampling.Importance;

/// <param name="Reference">The draw in the proposal's reference coordinates.</param>
/// <param name="Values">Its parameter values.</param>
/// <param name="LogRatio">The log of the unnormalised posterior over the proposal.</param>
internal sealed record WeightedDraw(double[] Reference, double[] Values, double LogLikelihood, double LogRatio);

/// <summary>Independent draws from one proposal, weighted to stand for the posterior.</summary>
internal sealed class ImportanceSample(StudentProposal proposal, IReadOnlyList<WeightedDraw> draws)
{
    public StudentProposal Proposal { get; } = proposal;

    public IReadOnlyList<WeightedDraw> Draws { get; } = draws;

    public ParetoSmoothing Smoothing { get; } = new([.. draws.Select(draw => draw.LogRatio)]);

    /// <summary>The evidence is the mean of the raw ratios, so it costs no further likelihood.</summary>
    public ImportanceSummary Summarise()
    {
        var logEvidence = LogSum.Of([.. Draws.Select(draw => draw.LogRatio)]) - Math.Log(Draws.Count);
        var variance = Draws.Average(draw => Math.Pow(Math.Exp(draw.LogRatio - logEvidence) - 1, 2));
        return new ImportanceSummary(Smoothing.Shape, logEvidence, Math.Sqrt(variance / Draws.Count));
    }

    /// <summary>Equally weighted draws in random order, by systematic resampling, which adds the least noise.</summary>
    public WeightedDraw[] Resample(int count, RandomStream random)
    {
        var chosen = new WeightedDraw[count];
        var offset = random.Uniform();
        var last = Array.FindLastIndex(Smoothing.Weights, weight => weight > 0);
        var source = 0;
        var cumulative = Smoothing.Weights[0];
        for (var k = 0; k < count; k++)
        {
            while (cumulative < (k + offset) / count && source < last)
            {
                cumulative += Smoothing.Weights[++source];
            }

            // The inside-out form of the Fisher-Yates shuffle.
            var place = random.Index(k + 1);
            chosen[k] = chosen[place];
            chosen[place] = Draws[source];
        }

        return chosen;
    }
}

/// <summary>What an importance sample tells beyond its draws.</summary>
/// <param name="ParetoK">The heaviness of the weights' tail.</param>
/// <param name="StdError">The Monte Carlo error of the log evidence.</param>
internal sealed record ImportanceSummary(double ParetoK, double LogEvidence, double StdError);
