using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>What is new in the data and in the conclusions since the previous run.</summary>
internal static class ChangeAnswer
{
    /// <summary>A median that moves by less than this share of its interval's width is no news: another seed can do as much.</summary>
    private const double SlightMove = 0.1;

    public static IEnumerable<Paragraph> Of(RunReport report)
    {
        if (report.Previous is not { Readable: true } previous)
        {
            return [new(NothingToCompare(report), Emphasis.Lead)];
        }

        var changes = new RunChanges(report, previous);
        return
        [
            new($"{Data(report, previous, changes)} {Forecast(report, changes)}", Emphasis.Lead),
            new(string.Join(' ', Details(report, previous, changes))),
        ];
    }

    public static string NothingToCompare(RunReport report) => report.Previous is null
        ? "This is the first run, so there is nothing to compare it with."
        : $"The files of the previous run, {report.Previous.Id}, could not be read, so there is nothing to compare with.";

    /// <summary>Whether the median moved enough to be news.</summary>
    public static bool HasMoved(ForecastChange change) => change is { Now: { } now, Before: var before }
        && change.Series.About(before.Median) != change.Series.About(now.Median)
        && Math.Abs(now.Median - before.Median) >= SlightMove * (before.High - before.Low);

    private static string Data(RunReport report, PreviousRun previous, RunChanges changes)
    {
        var revised = changes.Revisions.Count;
        var revisions = $"{Words.Count(revised, "earlier figure")} {(revised == 1 ? "was" : "were")} revised";
        if (previous.FittedEnd is { } end && end != report.FittedEnd)
        {
            var also = revised > 0 ? $", and {revisions}" : "";
            return $"The fitted data now end on {Words.Day(report.FittedEnd)}, not {Words.Day(end)}{also}.";
        }

        return $"The fitted data end on the same date{(revised > 0 ? $", but {revisions}" : ", and no figure was revised")}.";
    }

    private static string Forecast(RunReport report, RunChanges changes)
    {
        var shared = changes.Forecasts.Where(change => change.Series == report.Series[0] && change.Now is not null).ToList();
        if (shared.Count == 0)
        {
            return "The two forecasts have no period in common.";
        }

        var moved = shared.Find(HasMoved);
        if (moved is not { Now: { } now, Before: var before })
        {
            return shared.TrueForAll(change => change.Before == change.Now)
                ? "The forecast is unchanged."
                : "The central forecast has hardly changed.";
        }

        return $"The number expected {moved.Series.When(moved.PeriodEnd)} has {(now.Median > before.Median ? "risen" : "fallen")} "
            + $"from {moved.Series.Roughly(before.Median)} to {moved.Series.Roughly(now.Median)}.";
    }

    private static IEnumerable<string> Details(RunReport report, PreviousRun previous, RunChanges changes)
    {
        if (changes.Forecasts.LastOrDefault(change => change.Series == report.Series[0] && change.PeriodEnd <= report.WindowEnd)
            is { } tested && IncompleteWords.Outcome(tested.Series, tested.PeriodEnd, tested.Before) is { } outcome)
        {
            yield return $"The previous run expected {tested.Series.Range(tested.Before)} {tested.Series.When(tested.PeriodEnd)}. "
                + $"Since reported: {outcome}.";
        }

        var before = previous.Reproduction.Where(entry => entry.Key <= previous.FittedEnd).OrderBy(entry => entry.Key).LastOrDefault();
        if (before.Value is not null && report.LatestGrowth is { } growth
            && GrowthAnswer.Reproduction(before.Value) != GrowthAnswer.Reproduction(growth.Reproduction.Central))
        {
            yield return $"The previous run put R at {GrowthAnswer.Reproduction(before.Value)} on {Words.Day(before.Key)}.";
        }

        if (!previous.Weights.Keys.ToHashSet().SetEquals(report.Variants.Select(variant => variant.Name)))
        {
            yield return $"The previous run used a different set of variants: {Words.List(previous.Weights.Keys, max: 4)}.";
        }
        else if (report.Variants.Count > 1 && previous.Weights.MaxBy(entry => entry.Value).Key is var best && best != report.Best.Name)
        {
            yield return $"The best-supported variant is now {report.Best.Name}, not {best}.";
        }

        yield return $"The Changes sheet sets this run beside the previous one, {previous.Id}.";
    }
}
