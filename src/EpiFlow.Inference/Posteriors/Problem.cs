using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Priors;

namespace EpiFlow.Inference.Posteriors;

/// <summary>
/// A model and the data in its window. Making one checks the model, and throws a <see cref="Models.ModelException"/> if it cannot work.
/// </summary>
internal sealed class Problem(ModelDefinition definition, IReadOnlyList<ObservedSeries> series)
{
    public CompiledModel Model { get; } = new(definition, series);

    public ParameterSpace Parameters => Model.Parameters;
}
