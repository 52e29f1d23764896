using EpiFlow.Models.Compilation;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Models.Simulation;

/// <summary>An epidemic drawn at parameter values that were themselves drawn from their priors.</summary>
internal sealed record PriorPredictive(double[] Values, Epidemic Epidemic)
{
    /// <summary>Draws from the priors that may be impossible in a row before the model is refused.</summary>
    private const int MaxAttempts = 1000;

    /// <summary>Impossible values, such as more infected than people, have no density in a fit either, so they are drawn again.</summary>
    /// <param name="given">Values by name that are kept, and not drawn.</param>
    /// <exception cref="ModelException">No possible values were drawn.</exception>
    public static PriorPredictive Draw(
        CompiledModel model, IReadOnlyDictionary<string, double> given, SimulationMethod method, double lastDay, RandomStream random,
        CancellationToken cancellation)
    {
        var space = model.Parameters;
        for (var attempt = 1; ; attempt++)
        {
            double[] values = [.. space.Names.Zip(space.Priors, (name, prior) =>
                given.TryGetValue(name, out var value) ? value : prior.Quantile(random.Uniform()))];
            try
            {
                return new PriorPredictive(values, Epidemic.Simulate(model, values, method, random, lastDay));
            }
            catch (ModelException) when (attempt < MaxAttempts && !space.Names.All(given.ContainsKey))
            {
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }
}
