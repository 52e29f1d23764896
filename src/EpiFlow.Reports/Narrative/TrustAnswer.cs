using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>The verdict of the <see cref="Checks"/>, with the bad news first.</summary>
internal static class TrustAnswer
{
    public static IEnumerable<Paragraph> Of(RunReport report)
    {
        var checks = Checks.Of(report);
        var verdict = checks.Max(check => check.Result) switch
        {
            CheckResult.Failed => "No. Do not use this run.",
            CheckResult.Caution => "Only with caution.",
            _ => "Yes, as far as the checks can tell.",
        };
        var doubts = checks.Where(check => check.Result >= CheckResult.Caution).OrderByDescending(check => check.Result).ToList();
        var rest = checks.Except(doubts).Select(check => check.Finding)
            .Append("The ranges do not allow for changes that the model leaves out, such as new measures or behaviour.");
        return
        [
            new($"{verdict} {doubts.FirstOrDefault()?.Finding}".Trim(), Emphasis.Lead),
            .. doubts.Skip(1).Select(check => new Paragraph(check.Finding)),
            new(string.Join(' ', rest)),
        ];
    }
}
