using EpiFlow.Models.Priors;

namespace EpiFlow.Models.Definition;

/// <summary>An inferred parameter: one value with one prior, or a value <c>name[cohort]</c> and a prior for each cohort.</summary>
internal sealed record ParameterDefinition(string Name, IReadOnlyList<Prior> Priors, bool PerCohort)
{
    public ParameterDefinition(string name, Prior prior)
        : this(name, [prior], PerCohort: false)
    {
    }
}
