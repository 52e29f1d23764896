namespace EpiFlow.Models;

/// <summary>Why some parameter values are impossible. Faults are made beforehand, so that meeting one allocates nothing.</summary>
internal sealed record Fault(string Position, string Problem)
{
    /// <summary>The error for a model that fails in this way where it must work.</summary>
    /// <param name="where">Such as "at the priors' medians".</param>
    public ModelException Refuse(string where) => new(Position, $"{where}, {Problem}");
}
