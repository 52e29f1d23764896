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
internal sealed record Check(string Question, CheckResult Result, string Finding);

/// <summary>
/// The checks behind the verdict on a run. Only a calculation that did not converge fails; doubts about the model are cautions.
/// </summary>
internal static class Checks
{
    private const double FarResidual = 3;

    // Chance alone puts 0.3% of data that far out, and skewed small counts a few times more.
    private const double ToleratedFarShare = 0.02;

    public static IReadOnlyList<Check> Of(RunReport report) =>
    [
        Convergence(report),
        LaterData(report, report.Series[0]),
        .. report.Series.Skip(1).Select(series => LaterData(report, series)).Where(check => check.Result != CheckResult.Untested),
        .. report.Variants.Count > 0 ? [Fit(report)] : Array.Empty<Check>(),
        .. Agreement(report),
        Warnings(report),
    ];

    private static Check Convergence(RunReport report)
    {
        const string Question = "Did the calculation settle?";
        var failed = report.Variants.Where(variant => !variant.Converged).ToList();
        return failed.Count == 0
            ? new(Question, CheckResult.Passed, "The calculation settled: repeating it would give nearly the same answers.")
            : new(Question, CheckResult.Failed,
                $"The calculation did not settle for {Words.List(failed.Select(variant => variant.Name), max: 4)}, "
                + "so repeating it could give different answers. Ask the modeller to look at the Diagnostics sheet.");
    }

    public static Check LaterData(RunReport report, SeriesReport series)
    {
        var of = report.Series.Count > 1 ? $" ({series.Label})" : "";
        var question = $"Did later data bear the forecast out{of}?";
        var tested = report.HeadlineOf(series)
            .Select(point => new { Range = point.Value.Central, Observed = series.Final(RunReport.All, point.PeriodEnd) })
            .Where(period => period.Observed is not null)
            .ToList();
        if (tested.Count == 0)
        {
            var finding = series.Dates.Any(date => date > report.WindowEnd && !series.IsComplete(date))
                ? "The later data are too incomplete"
                : "There are no later data yet";
            return new(question, CheckResult.Untested, $"{finding} to test the forecast against{of}.");
        }

        var above = tested.Count(period => period.Observed > period.Range.High);
        var below = tested.Count(period => period.Observed < period.Range.Low);
        var count = Words.Count(tested.Count, series.Period());
        var all = tested.Count switch { 1 => $"the one {series.Period()}", 2 => $"both {series.Period()}s", _ => $"all {count}" };
        if (above + below == 0)
        {
            return new(question, CheckResult.Passed, $"The forecast range held in {all} reported since{of}.");
        }

        // One miss in ten is what a 90% interval promises; twice that is allowed for chance.
        var tooMany = above + below > 0.2 * tested.Count;
        var side = below == 0 ? "above" : above == 0 ? "below" : "outside";
        var meaning = !tooMany ? "about as often as chance allows"
            : below == 0 ? "a sign that the forecast was too low"
            : above == 0 ? "a sign that the forecast was too high"
            : "a sign that the ranges are too narrow";
        var missed = above + below == tested.Count ? all : $"{Words.Number(above + below)} of the {count}";
        return new(
            question,
            tooMany ? CheckResult.Caution : CheckResult.Passed,
            $"The data were {side} the forecast range in {missed} reported since{of}, {meaning}.");
    }

    private static Check Fit(RunReport report)
    {
        const string Question = "Does the model follow the data that it was given?";
        var points = report.Best.Fit.Points;
        var far = points.Where(point => Math.Abs(point.Residual) > FarResidual).ToList();
        if (far.Count <= Math.Max(1, ToleratedFarShare * points.Count)
            && far.TrueForAll(point => Math.Abs(point.Residual) < 2 * FarResidual))
        {
            return new(Question, CheckResult.Passed, far.Count == 0
                ? "The model follows the data that it was given."
                : $"The model follows all but {Words.Number(far.Count)} of the {Words.Count(points.Count, "figure")} that it was given.");
        }

        var worst = far.MaxBy(point => Math.Abs(point.Residual))!;
        var series = report.SeriesNamed(worst.Series);
        return new(Question, CheckResult.Caution,
            $"The model misses {Words.Number(far.Count)} of the {Words.Count(points.Count, "figure")} that it was given by more than "
            + $"chance explains, most of all {(series.Cohorts.Count > 1 ? $"for {worst.Row} " : "")}{series.When(worst.PeriodEnd)}.");
    }

    private static IEnumerable<Check> Agreement(RunReport report)
    {
        var series = report.Series[0];
        var credible = report.Variants.Where(variant => variant.Weight >= 0.05).ToList();
        if (report.Variants.Count == 1 || credible.Count == 0 || report.HeadlineOf(series).Count == 0)
        {
            yield break;
        }

        const string Question = "Do the variants that the data support agree?";
        var ends = credible.Select(variant => variant.Outlook.Headline(series)[^1]).ToList();
        if (credible.Count == 1)
        {
            yield return new(Question, CheckResult.Passed, $"The data clearly favour one variant of the model, {credible[0].Name}.");
        }
        else if (ends.Max(end => end.Value.Q05) > ends.Min(end => end.Value.Q95))
        {
            var lowest = series.About(ends.Min(end => end.Value.Median));
            var highest = series.About(ends.Max(end => end.Value.Median));
            var finding = "Variants of the model that fit about equally well disagree: "
                + $"they expect from {lowest} to {highest} {series.When(ends[0].PeriodEnd)}.";
            yield return new(Question, CheckResult.Caution, finding);
        }
        else
        {
            yield return new(Question, CheckResult.Passed, "The variants of the model that fit well give overlapping forecasts.");
        }
    }

    private static Check Warnings(RunReport report)
    {
        const string Question = "Was the run free of warnings?";
        return report.Warnings.Count == 0
            ? new(Question, CheckResult.Passed, "The run raised no warnings.")
            : new(
                Question,
                CheckResult.Caution,
                $"The run raised {Words.Count(report.Warnings.Count, "warning")}: see the Diagnostics sheet.");
    }
}
