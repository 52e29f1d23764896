using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Studies.Windows;

/// <summary>The published run of one window.</summary>
internal sealed record WindowRun(int Periods, RunReport Report)
{
    public string Id => Report.Provenance.RunId;

    public bool Converged => Report.Variants.All(HasConverged);

    /// <summary>Its length in words, such as "7 weeks".</summary>
    public string Length => Words.Count(Periods, Report.Series[0].Period());

    /// <summary>The model average has converged only if every variant has.</summary>
    public bool HasConverged(string variant) => Report.Variants.FirstOrDefault(each => each.Name == variant) is { } found
        ? HasConverged(found)
        : Converged;

    private static bool HasConverged(VariantReport variant) => variant.Converged;
}
