using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling.Reparameterisation;

namespace EpiFlow.Inference.Sampling.Adaptation;

/// <summary>What is learnt of a posterior's shape before any draw. Each part is found when first needed, and only once.</summary>
internal sealed class PosteriorGeometry(IPosterior posterior, Execution execution)
{
    public LocalApproximation Local => field ??= new LocalApproximation(posterior, execution);

    public TransportMap Map => field ??= new RidgeSurvey(posterior, Local, execution).FindMap();
}
