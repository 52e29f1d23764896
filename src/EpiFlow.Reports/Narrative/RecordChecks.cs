using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>The checks of forecasts against what then happened: this run's own, the previous run's, and the recent record.</summary>
internal static class RecordChecks
{
    /// <summary>A record of fewer forecasts cannot show that one miss was only bad luck.</summary>
    private const int MinExcusingRecord = 5;

    public static IEnumerable<Check> Of(RunReport report)
    {
        List<Check> past = [.. PreviousForecast(report), .. Record(report)];
        var later = report.Series.Select(series => LaterData(report, series));

        // That there are no later data is worth saying only where nothing else has tested a forecast.
        return later.Where((check, index) => check.Result != CheckResult.Untested || (index == 0 && past.Count == 0)).Concat(past);
    }

    private static IEnumerable<Check> PreviousForecast(RunReport report)
    {
        const string Question = "Did the previous run's forecast hold?";
        var series = report.Series[0];
        var tested = report.Previous is { Readable: true } previous
            ? new RunChanges(report, previous).Forecasts.LastOrDefault(change =>
                change.Series == series && change.PeriodEnd <= report.WindowEnd)
            : null;
        if (tested is null || series.Eventual(tested.PeriodEnd) is not { } outcome)
        {
            yield break;
        }

        var range = tested.Before;
        var when = series.When(tested.PeriodEnd);
        if (range.Contains(outcome))
        {
            yield return new Check(Question, CheckResult.Passed, $"The previous run's range held {when}.");
            yield break;
        }

        // One range in ten should be missed, but narrowly: by less than the distance from its median to its end.
        var isNarrow = outcome > range.High
            ? outcome - range.High <= range.High - range.Median
            : range.Low - outcome <= range.Median - range.Low;
        var isExcused = isNarrow && report.TrackRecord.Recent is { Count: >= MinExcusingRecord, IsTooLow: false };
        var missed = $"The figure {when} was {range.Place(outcome)} the previous run's range";
        yield return isExcused
            ? new Check(Question, CheckResult.Passed, $"{missed}, but narrowly, as should happen one time in ten.")
            : new Check(Question, CheckResult.Caution, $"{missed}, so this forecast may be out too.");
    }

    private static IEnumerable<Check> Record(RunReport report)
    {
        var recent = report.TrackRecord.Recent;
        if (recent.Count > 1)
        {
            var held = $"The range held in {Words.Number(recent.Held)} of the last {Words.Count(recent.Count, "forecast")} "
                + $"of the next {report.Series[0].Period()}";
            yield return new Check(
                "Have the recent forecasts held?",
                recent.IsTooLow ? CheckResult.Caution : CheckResult.Passed,
                recent.IsTooLow ? $"{held}, where nine in ten should: the ranges have been too narrow." : $"{held}.");
        }
    }

    private static Check LaterData(RunReport report, SeriesReport series)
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
        return new Check(
            question,
            tooMany ? CheckResult.Caution : CheckResult.Passed,
            $"The data were {side} the forecast range in {missed} reported since{of}, {meaning}.")
        {
            Banner = tooMany && series == report.Series[0]
                ? "Some later data fell outside this forecast's ranges. Read the last answer first."
                : null,
        };
    }
}
