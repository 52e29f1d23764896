using EpiFlow.Models.Definition;
using static System.FormattableString;

namespace EpiFlow.Models.Compilation;

/// <summary>
/// The largest model that is accepted. The likelihood's memory grows as the square of the compartments, and its time as the cube of
/// the cohorts, so a larger one would exhaust the machine long after it had been read.
/// </summary>
internal static class ModelLimits
{
    public const int MaxCohorts = 500;
    public const int MaxClasses = 500;
    public const int MaxCompartments = 5000;
    public const int MaxTransitions = 5000;
    public const int MaxOperations = 100_000;

    /// <exception cref="ModelException">The model is too large.</exception>
    public static void Check(ModelDefinition model)
    {
        Require(model.CohortsPosition, model.Cohorts.Count, MaxCohorts, "cohorts", "Merge some, or fit separate places as regions.");
        Require(model.ClassesPosition, model.Classes.Count, MaxClasses, "classes", "Use fewer stages.");
        Require(
            model.ClassesPosition, model.Cohorts.Count * model.Classes.Count, MaxCompartments, "compartments (cohorts times classes)",
            "Merge some cohorts, or use fewer stages.");
        Require(
            model.Transitions.ElementAtOrDefault(MaxTransitions)?.Position ?? "", model.Transitions.Count, MaxTransitions, "transitions",
            "Merge some.");
    }

    /// <exception cref="ModelException">The formulas up to this one hold too many operations.</exception>
    public static void CheckOperations(int operations, Formula latest) => Require(
        latest.Position, operations, MaxOperations, "operations in its formulas", "Read long schedules from a table of covariates.");

    private static void Require(string position, int count, int limit, string what, string remedy)
    {
        if (count > limit)
        {
            throw new ModelException(position, Invariant($"the model has {count:N0} {what}, and the limit is {limit:N0}. {remedy}"));
        }
    }
}
