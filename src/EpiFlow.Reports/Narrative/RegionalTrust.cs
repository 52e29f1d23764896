using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>The <see cref="Checks"/> of every region, summed up into one verdict.</summary>
internal sealed class RegionalTrust(RegionalReport report)
{
    private const int MaxWarnings = 3;

    /// <summary>The checks that a region did not pass, worst first.</summary>
    public IReadOnlyList<(Place Place, Check Check)> Doubts { get; } =
    [
        .. from region in report.All
           where region.Report is not null
           from check in Checks.Of(region.Report!)
           where check.Result >= CheckResult.Caution
           orderby check.Result descending
           select (region.Place, check),
    ];

    private List<Place> Missing => [.. report.All.Where(region => region.Report is null).Select(region => region.Place)];

    private List<Place> Unusable => [.. With(CheckResult.Failed)];

    public CheckResult ResultOf(Place place) =>
        Doubts.Where(doubt => doubt.Place == place).Select(doubt => doubt.Check.Result).DefaultIfEmpty(CheckResult.Passed).Max();

    /// <summary>What must be read before any figure.</summary>
    public IEnumerable<string> Alerts()
    {
        if (Missing.Count > 0)
        {
            yield return $"There is no forecast for {RegionalAnswers.Names(Missing)}. The Failed regions sheet says why.";
        }

        if (Unusable.Count > 0)
        {
            yield return $"Do not use the figures for {RegionalAnswers.Names(Unusable)}. The Diagnostics sheet says why.";
        }
    }

    public IEnumerable<Paragraph> Answer()
    {
        var doubtful = With(CheckResult.Caution).Except(Unusable).ToList();
        var unsound = Missing.Concat(Unusable).Concat(doubtful).ToHashSet();
        var sound = report.Regions.Count(region => !unsound.Contains(region.Place));
        var verdict = report.Regions.All(region => region.Report is null || Unusable.Contains(region.Place)) ? "No. Do not use this run."
            : unsound.Count == 0 && report.Warnings.Count == 0 ? "Yes, as far as the checks can tell."
            : sound == 0 || unsound.Count == 0 ? "Only with caution."
            : "In part.";
        yield return new($"{verdict} Every check was passed in {RegionalAnswers.Share(sound, report.Regions.Count)}.", Emphasis.Lead);
        if (doubtful.Count > 0)
        {
            yield return new($"Use {RegionalAnswers.Names(doubtful)} with caution: the Diagnostics sheet says why.");
        }

        foreach (var warning in report.Warnings.Take(MaxWarnings))
        {
            yield return new($"Warning: {warning}", Emphasis.Alert);
        }

        yield return new("The ranges do not allow for changes that the model leaves out, such as new measures or behaviour.");
    }

    private IEnumerable<Place> With(CheckResult result) =>
        Doubts.Where(doubt => doubt.Check.Result == result).Select(doubt => doubt.Place).Distinct();
}
