using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

internal enum CheckResult
{
    Passed,
    Untested,
    Caution,
    Failed,
}

/// <param name="Finding">A sentence or two that need no statistics to follow.</param>
internal sealed record Check(string Question, CheckResult Result, string Finding)
{
    /// <summary>What to say above every figure, where the finding must not wait for the verdict.</summary>
    public string? Banner { get; init; }
}

/// <summary>
/// The checks behind the verdict on a run. It fails only if the calculation did not converge, or the forecast has nothing to do with
/// the data; other doubts are cautions.
/// </summary>
internal static class Checks
{
    public static IReadOnlyList<Check> Of(RunReport report) =>
    [
        ModelChecks.Convergence(report),
        .. DataChecks.Screening(report.Findings),
        .. DataChecks.History(report),
        .. DataChecks.Age(report),
        .. RecordChecks.Of(report),
        .. ModelChecks.Continuity(report),
        .. report.Variants.Count > 0 ? [ModelChecks.Fit(report), .. ModelChecks.Noise(report)] : Array.Empty<Check>(),
        .. ModelChecks.Agreement(report),
        Warnings(report),
    ];

    /// <summary>Screening's findings are warnings too, but have a check of their own.</summary>
    private static Check Warnings(RunReport report)
    {
        const string Question = "Was the run free of warnings that could affect the result?";
        var others = report.Warnings
            .Where(warning => !report.Findings.Any(finding => warning.EndsWith(finding.Message, StringComparison.Ordinal)))
            .ToList();
        var count = others.Count(warning => !report.HarmlessWarnings.Contains(warning));
        var harmless = others.Count == 0 ? "no warnings" : "no warning that could affect the result";
        return count == 0
            ? new Check(
                Question, CheckResult.Passed, $"The run raised {(report.Findings.Count > 0 ? "no other warning of note" : harmless)}.")
            : new Check(Question, CheckResult.Caution, $"The run raised {Words.Count(count, "warning")}: see the Diagnostics sheet.");
    }
}
