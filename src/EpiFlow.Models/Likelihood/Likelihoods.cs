using EpiFlow.Models.Compilation;

namespace EpiFlow.Models.Likelihood;

/// <summary>The one place that knows which likelihood a model has.</summary>
internal static class Likelihoods
{
    public static ILikelihood Create(CompiledModel model, Resolution resolution) => new KalmanFilter(model, resolution);
}
