namespace EpiFlow.Models.Definition;

/// <summary>Where the linear noise approximation is taken.</summary>
internal enum LikelihoodKind
{
    /// <summary>About one mean path from day 0, as in Li et al. (2021).</summary>
    Path,

    /// <summary>About a path that starts again from the filtered mean after each observation (Fearnhead et al. 2014).</summary>
    Restart,
}
