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

        // A late source is the same for every region, and so is said once.
        var now = report.Provenance.Created;
        var late = report.Reports.SelectMany(region => region.Feeds).Where(feed => feed.IsLate(now)).Select(feed => feed.Complaint());
        var setAside = report.Reports.SelectMany(region => region.Findings).Where(finding => finding.SetAside);
        foreach (var banner in TrustAnswer.Limited([.. late.Concat(setAside.Select(finding => finding.Message)).Distinct()]))
        {
            yield return banner;
        }
    }

    public Trust Verdict()
    {
        var unsound = Missing.Concat(Doubts.Select(doubt => doubt.Place)).ToHashSet();
        var sound = report.Regions.Count(region => !unsound.Contains(region.Place));
        var reason = $"Every check was passed in {RegionalAnswers.Share(sound, report.Regions.Count)}.";
        var unusable = Unusable;
        return report.Regions.All(region => region.Report is null || unusable.Contains(region.Place)) ? Trust.Of(CheckResult.Failed, reason)
            : unsound.Count == 0 && report.Warnings.Count == 0 ? Trust.Of(CheckResult.Passed, reason)
            : sound == 0 || unsound.Count == 0 ? Trust.Of(CheckResult.Caution, reason)
            : new Trust(CheckResult.Caution, "In part.", reason);
    }

    public IEnumerable<Paragraph> Answer()
    {
        yield return new(Verdict().Sentence, Emphasis.Lead);
        var doubtful = With(CheckResult.Caution).Except(Unusable).ToList();
        if (doubtful.Count > 0)
        {
            yield return new($"Use {RegionalAnswers.Names(doubtful)} with caution: the Diagnostics sheet says why.");
        }

        foreach (var warning in report.Warnings.Take(MaxWarnings))
        {
            yield return new($"Warning: {warning}", Emphasis.Alert);
        }

        yield return new(TrustAnswer.Limits);
    }

    private IEnumerable<Place> With(CheckResult result) =>
        Doubts.Where(doubt => doubt.Check.Result == result).Select(doubt => doubt.Place).Distinct();
}
