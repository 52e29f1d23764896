using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;

namespace EpiFlow.Models.Likelihood;

/// <summary>The one place that knows which likelihood a model has.</summary>
internal static class Likelihoods
{
    public static ILikelihood Create(CompiledModel model, Resolution resolution) => CreateFilter(model, resolution, smoothUntil: null);

    /// <inheritdoc cref="KalmanFilter(CompiledModel, Resolution, double?, Kernels.VectorWidth?)"/>
    public static KalmanFilter CreateFilter(CompiledModel model, Resolution resolution, double? smoothUntil) =>
        model.Definition.Likelihood == LikelihoodKind.Restart
            ? new RestartingKalmanFilter(model, resolution, smoothUntil)
            : new KalmanFilter(model, resolution, smoothUntil);
}
