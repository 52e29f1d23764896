using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>Whether a run can be trusted.</summary>
/// <param name="Level">Passed, Caution or Failed.</param>
/// <param name="Answer">A few words, such as "Only with caution."</param>
/// <param name="Reason">The chief doubt, or for regions how many passed; null where there is nothing to add.</param>
internal sealed record Trust(CheckResult Level, string Answer, string? Reason)
{
    public string Sentence => $"{Answer} {Reason}".Trim();

    public static Trust Of(CheckResult level, string? reason) => level switch
    {
        CheckResult.Failed => new Trust(level, "No. Do not use this run.", reason),
        CheckResult.Caution => new Trust(level, "Only with caution.", reason),
        _ => new Trust(CheckResult.Passed, "Yes, as far as the checks can tell.", reason),
    };
}

/// <summary>The verdict of the <see cref="Checks"/>, with the bad news first.</summary>
internal static class TrustAnswer
{
    public const string Limits = "The ranges do not allow for changes that the model leaves out, such as new measures or behaviour.";

    private const int MaxBanners = 4;

    public static Trust Verdict(RunReport report) => Verdict(Doubts(Checks.Of(report)));

    /// <summary>What must be read before any figure.</summary>
    public static IEnumerable<string> Banners(RunReport report) =>
        Limited([.. Doubts(Checks.Of(report)).Select(check => check.Banner).OfType<string>()]);

    /// <summary>The first few banners and a count of the rest, since one bad file can raise one in every region.</summary>
    public static IEnumerable<string> Limited(IReadOnlyList<string> banners) => banners.Count <= MaxBanners
        ? banners
        : [.. banners.Take(MaxBanners - 1), $"The Diagnostics sheet has {Words.Count(banners.Count - MaxBanners + 1, "more problem")}."];

    public static IEnumerable<Paragraph> Of(RunReport report)
    {
        var checks = Checks.Of(report);
        var doubts = Doubts(checks);
        return
        [
            new Paragraph(Verdict(doubts).Sentence, Emphasis.Lead),
            .. doubts.Skip(1).Select(check => new Paragraph(check.Finding)),
            new Paragraph(string.Join(' ', checks.Except(doubts).Select(check => check.Finding).Append(Limits))),
        ];
    }

    private static Trust Verdict(List<Check> doubts) =>
        doubts is [var chief, ..] ? Trust.Of(chief.Result, chief.Finding) : Trust.Of(CheckResult.Passed, reason: null);

    private static List<Check> Doubts(IEnumerable<Check> checks) =>
        [.. checks.Where(check => check.Result >= CheckResult.Caution).OrderByDescending(check => check.Result)];
}
