using EpiFlow.Reports.Results;
using MathNet.Numerics.Distributions;

namespace EpiFlow.Reports.Narrative;

/// <summary>The checks of the calculation, and of how the model sits with the data that it was given.</summary>
internal static class ModelChecks
{
    private const double FarResidual = 3;

    // Chance alone puts 0.3% of data that far out, and skewed small counts a few times more.
    private const double ToleratedFarShare = 0.02;

    /// <summary>So many far residuals are a doubt if that share would give as many with less than this probability.</summary>
    private const double Significance = 0.05;

    /// <summary>An older miss, such as a past season's peak, says little about the forecast.</summary>
    private const int RecentDays = 183;

    /// <summary>Noise is far beyond its prior if its median is this many times the upper end of the prior's 90% interval.</summary>
    private const double FarNoiseFactor = 2;

    /// <summary>
    /// No epidemic changes by this factor from one period to the next, unless its counts are under <see cref="MinCount"/>.
    /// </summary>
    private const double BreakFactor = 20;
    private const double MinCount = 50;

    public static Check Convergence(RunReport report)
    {
        const string Question = "Did the calculation settle?";
        var failed = report.Variants.Where(variant => !variant.Converged).ToList();
        return failed.Count == 0
            ? new Check(Question, CheckResult.Passed, "The calculation settled: repeating it would give nearly the same answers.")
            : new Check(Question, CheckResult.Failed,
                $"The calculation did not settle for {Words.List(failed.Select(variant => variant.Name), max: 4)}, "
                + "so repeating it could give different answers. Ask the modeller to look at the Diagnostics sheet.")
            {
                Banner = "Do not use these figures: the calculation did not converge. The last answer below says more.",
            };
    }

    /// <summary>
    /// A model that has run out of people, or lost the data, forecasts numbers that have nothing to do with the last ones.
    /// </summary>
    public static IEnumerable<Check> Continuity(RunReport report)
    {
        var series = report.Series[0];
        if (report.HeadlineOf(series) is not [var next, ..] || series.LatestEnd(report.WindowEnd) is not { } end
            || next.PeriodEnd.DayNumber - end.DayNumber > 2 * series.PeriodDays || series.Eventual(end) is not (>= MinCount and var last))
        {
            yield break;
        }

        if (next.Value.Q95 < last / BreakFactor || next.Value.Q05 > last * BreakFactor)
        {
            var finding = $"The forecast, {series.Range(next.Value.Central)} {series.When(next.PeriodEnd)}, does not follow from the "
                + $"{series.About(last)} {series.When(end)}. Ask the modeller to check the population and the model.";
            yield return new Check("Does the forecast start from the data?", CheckResult.Failed, finding)
            {
                Banner = "Do not use these figures: the forecast does not follow from the data. The last answer below says more.",
            };
        }
    }

    /// <summary>
    /// Inferred noise can grow until it explains any count, after which the residuals look fine however wrong the data are.
    /// </summary>
    public static IEnumerable<Check> Noise(RunReport report)
    {
        const string Question = "Is the noise in the data as small as the model expects?";
        var noise = report.Best.Parameters.Where(parameter => parameter.IsNoise).ToList();
        var grown = noise.FindAll(parameter => parameter.Prior.Interval.High is > 0 and var limit
            && parameter.Posterior.Low > limit && parameter.Posterior.Median > FarNoiseFactor * limit);
        if (grown.MaxBy(parameter => parameter.Posterior.Median / parameter.Prior.Interval.High) is { } worst)
        {
            var finding = "The model could follow the data only by taking them to be far noisier than it expects: "
                + $"'{worst.Name}' is {Words.Number(worst.Posterior.Median, "G2")}, and was expected to be under "
                + $"{Words.Number(worst.Prior.Interval.High, "G2")}. Either some counts are wrong, or the model is.";
            yield return new Check(Question, CheckResult.Caution, finding);
        }
    }

    public static Check Fit(RunReport report)
    {
        const string Question = "Does the model follow the data that it was given?";
        var all = report.Best.Fit.Points;
        var points = all.Where(point => report.WindowEnd.DayNumber - point.PeriodEnd.DayNumber < RecentDays).ToList();
        var figures = points.Count < all.Count
            ? $"the {Words.Count(points.Count, "figure")} of the last six months"
            : $"the {Words.Count(points.Count, "figure")} that it was given";
        var far = points.Where(point => Math.Abs(point.Residual) > FarResidual).ToList();
        var isChance = far.Count <= 1 || 1 - Binomial.CDF(ToleratedFarShare, points.Count, far.Count - 1) > Significance;
        if (isChance && far.TrueForAll(point => Math.Abs(point.Residual) < 2 * FarResidual))
        {
            return new(Question, CheckResult.Passed, far.Count == 0
                ? $"The model follows {(points.Count < all.Count ? figures : "the data that it was given")}."
                : $"The model follows all but {Words.Number(far.Count)} of {figures}.");
        }

        var worst = far.MaxBy(point => Math.Abs(point.Residual))!;
        var series = report.SeriesNamed(worst.Series);
        return new(Question, CheckResult.Caution,
            $"The model misses {Words.Number(far.Count)} of {figures} by more than "
            + $"chance explains, most of all {(series.Cohorts.Count > 1 ? $"for {worst.Row} " : "")}{series.When(worst.PeriodEnd)}.");
    }

    public static IEnumerable<Check> Agreement(RunReport report)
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
}
