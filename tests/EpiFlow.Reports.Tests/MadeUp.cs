using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Tests;

/// <summary>A made-up run of any shape. Each cohort's count in period p is 100 · Decline^p, and the model expects just that.</summary>
internal sealed record MadeUp
{
    public static readonly DateOnly Start = new(2031, 3, 7);

    public string[] Cohorts { get; init; } = ["0-39", "40-74", "75+"];

    public string[] Variants { get; init; } = ["step", "easing"];

    public string Label { get; init; } = "Deaths";

    public int PeriodDays { get; init; } = 7;

    public int Fitted { get; init; } = 5;

    public int Ahead { get; init; } = 3;

    /// <summary>How many periods after the window have data.</summary>
    public int Later { get; init; }

    /// <summary>Those data, as a multiple of the forecast.</summary>
    public double LaterFactor { get; init; } = 1;

    public double Decline { get; init; } = 0.8;

    public bool IsLevel { get; init; }

    /// <summary>The share of the newest period's count that is in. Null leaves it out of the fit, with half of it in.</summary>
    public double? Newest { get; init; } = 1;

    /// <summary>The steps of a random walk, one a period.</summary>
    public int Steps { get; init; }

    public static Estimate Around(double median, double halfWidth) =>
        new(median, [.. Estimate.Levels.Select(level => median + (halfWidth * (level - 0.5) / 0.45))]);

    public DateOnly End(int period) => Start.AddDays(period * PeriodDays);

    public RunReport Report() => new()
    {
        Title = "A made-up epidemic",
        WindowStart = Start,
        WindowEnd = End(Fitted),
        Series = [Series("deaths")],
        Variants = [.. Variants.Select(Variant)],
        Average = Outlook(),
        Hub = new("team", "model", "XX", new Dictionary<string, string>()),
        Provenance = new("made-up", "run-2", new(2031, 5, 1, 2, 30, 0, TimeSpan.Zero), "1.0.0", 1)
        {
            Sources = [new("deaths", "deaths", "deaths.xlsx", new string('a', 64)) { Licence = "CC0", Through = End(Fitted) }],
            Settings = [new("window.periods", "5")],
        },
    };

    public SeriesReport Series(string name)
    {
        var observations =
            from period in Enumerable.Range(0, Fitted + Later + 1)
            from cohort in Cohorts
            select new Observation(
                End(period), cohort, Math.Round(Count(period) * (period > Fitted ? LaterFactor : 1) * (Share(period) ?? 0.5)),
                period > 0 && period <= Fitted && Share(period) is not null);
        return new(name, Label, PeriodDays, [.. observations])
        {
            IsLevel = IsLevel,
            Source = "deaths",
            Completeness = Enumerable.Range(0, Fitted + Later + 1).ToDictionary(End, Share),
        };
    }

    private double? Share(int period) => period == Fitted + Later ? Newest : 1;

    private double Count(int period) => 100 * Math.Pow(Decline, period);

    private ForecastResult Outlook()
    {
        var series =
            from kind in Enum.GetValues<PathKind>()
            let stochastic = kind == PathKind.Stochastic
            from cohort in Cohorts.Union([RunReport.All])
            from period in Enumerable.Range(1, Fitted + Ahead)
            where !stochastic || period > Fitted
            let median = Count(period) * (cohort == RunReport.All ? Cohorts.Length : 1) * (period <= Fitted ? Share(period) ?? 1 : 1)
            select new SeriesEstimate(
                kind, "deaths", cohort, period * PeriodDays, period <= Fitted, Around(median, median * (stochastic ? 0.2 : 0.1)));
        var rate = Math.Log(Decline) / PeriodDays;
        var growth = Enumerable.Range(0, Fitted + 1)
            .Select(period => new GrowthEstimate(
                period * PeriodDays, Around(Decline, 0.05), Around(rate, 0.01), (1 + Math.Sign(rate)) / 2.0));
        return new ForecastResult { Series = [.. series], Growth = [.. growth] }.Dated(Start);
    }

    private VariantReport Variant(string name, int rank)
    {
        ParameterReport[] parameters =
        [
            .. Cohorts.Select(cohort => Parameter("beta", cohort)),
            Parameter("gamma", null),
            .. Enumerable.Range(1, Steps).Select(
                step => Parameter($"drift[day {step * PeriodDays}]", null) with { Step = new("Log contacts", End(step)) }),
        ];
        double[][] Matrix(double diagonal, double rest) =>
            [.. parameters.Select(a => parameters.Select(b => a == b ? diagonal : rest).ToArray())];
        double[][] Chain(int chain) =>
            [
                .. Enumerable.Range(0, 30).Select(
                    draw => parameters.Select((_, k) => 0.3 + (0.02 * Math.Sin((draw * (k + 1)) + chain))).ToArray()),
            ];
        var nowcast =
            from kind in Enum.GetValues<PathKind>()
            from state in new[] { "S", "I" }
            from cohort in Cohorts.Union([RunReport.All])
            from period in Enumerable.Range(0, Fitted + 1)
            select new ClassEstimate(kind, state, cohort, period * PeriodDays, Around(90 * Count(period), 100));
        var fitted =
            from period in Enumerable.Range(1, Fitted)
            from cohort in Cohorts
            select new FittedValue("deaths", cohort, period * PeriodDays, Math.Round(Count(period)), Count(period), 7, -0.25).Dated(Start);
        var activity = Enumerable.Range(0, Fitted * PeriodDays)
            .Select(day => new ActivityEstimate("all", day, Around(Math.Pow(0.99, day), 0.1)));
        var knots = Enumerable.Range(0, Steps + 1).Select(step => new WalkKnot(End(step), Around(-0.02 * step, 0.01 * step)));
        var weight = Math.Exp(-rank) / Enumerable.Range(0, Variants.Length).Sum(other => Math.Exp(-other));
        return new()
        {
            Name = name,
            Fit = new(-50.5, 3.25, ReachedMode: true, 0.001, [.. fitted]),
            Sampling = new([Chain(0), Chain(1)], Converged: true, 0.8),
            Evidence = new(EvidenceMethod.Bridge, -60.125 - rank, 0.05, -52),
            Weight = weight,
            Parameters = parameters,
            Outlook = (Outlook() with { Nowcast = [.. nowcast], Activity = [.. activity] }).Dated(Start),
            Walks = Steps == 0 ? [] : [new WalkReport("Log contacts", [.. knots])],
            Fisher = Matrix(400, -3),
            Correlations = Matrix(1, -0.2),
            Modes = [.. Matrix(0.8, -0.35).Select((changes, k) => new FisherMode(Math.Pow(10, k), changes))],
        };
    }

    private static ParameterReport Parameter(string family, string? cohort) => new()
    {
        Family = family,
        Cohort = cohort,
        Label = "A rate",
        Unit = "per day",
        Prior = new("Uniform", 0.5, new(0.5, 0.05, 0.95), value => value is >= 0 and <= 1 ? 1 : 0),
        Map = 0.301,
        Summary = new(family, Mean: 1 / 3.0, Sd: 0.015, 0.28, 0.3, 0.32, Rhat: 1.002, EssBulk: 500, EssTail: 450),
        Sensitivity = 6,
        Shift = -0.7,
        SdRatio = 0.05,
    };
}
