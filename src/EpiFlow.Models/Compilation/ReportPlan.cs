using EpiFlow.Models.Definition;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Observations;

namespace EpiFlow.Models.Compilation;

/// <summary>A series' <see cref="Reporting"/> together with its completeness and holidays, as nodes for each cohort.</summary>
/// <param name="Share">The expected reports for each event.</param>
/// <param name="PerCount">The variance added for each expected report.</param>
/// <param name="Relative">The variance added for each expected report squared.</param>
/// <param name="Shared">The same, in common to all rows.</param>
/// <param name="MinVariance">The variance added regardless.</param>
internal sealed record ReportPlan(Node Share, Node PerCount, Node Relative, Node Shared, Node MinVariance)
{
    /// <summary>
    /// The ascertainment of arrivals, where it changes with time. It is then averaged over each period's events, and is no part of
    /// <see cref="Share"/>.
    /// </summary>
    public Node? TimedAscertainment { get; init; }

    /// <summary>Null unless the series is a survey.</summary>
    public Node? SampleSize { get; init; }

    public IEnumerable<Node> Nodes =>
        new[] { Share, PerCount, Relative, Shared, MinVariance, TimedAscertainment, SampleSize }.OfType<Node>();

    /// <summary>Null where the series reports the events exactly.</summary>
    public static ReportPlan? Compile(ObservedSeries series, Reporting? reporting, Symbols symbols)
    {
        if (reporting is null && series.Completeness.Count == 0 && series.Per is null)
        {
            return null;
        }

        reporting ??= new();
        var graph = symbols.Graph;
        var ascertainment = Term(reporting.Ascertainment, "ascertainment");
        var isAveraged = ascertainment.Timed && series.Kind == SeriesKind.Arrivals;
        var sampleSize = reporting.SampleSize is { } size ? Term(size, "sample size") : null;
        if (sampleSize is { Inferred: true })
        {
            throw new ModelException(
                reporting.SampleSize!.Position, $"the sample size of '{series.Name}' cannot be inferred. Give a number or a covariate.");
        }

        var share = isAveraged ? graph.Spread(graph.Number(1)) : ascertainment;
        var shared = Squared(reporting.SharedNoise, "shared noise");
        if (series.Holidays.Count > 0)
        {
            var shift = Times(
                Term(reporting.HolidayDelay, "holiday delay"), ByPeriod(period => Holidays(period - 1) - Holidays(period)));
            share = Times(share, graph.Apply(Operation.Max, graph.Number(0), graph.Apply(Operation.Add, graph.Number(1), shift)));
        }

        if (series.Completeness.Count > 0)
        {
            share = Times(share, ByPeriod(period => Complete(period).Share));
            shared = graph.Apply(Operation.Add, shared, ByPeriod(period => Math.Pow(Complete(period).RelativeSd, 2)));
        }

        if (series.Filter.Count > graph.Cohorts && (series.Completeness.Count > 0 || !Term(reporting.SharedNoise, "shared noise").Is(0)))
        {
            throw new ModelException(
                series.Position, $"the series '{series.Name}' has shared noise but more rows than cohorts. Split it in two.");
        }

        return new(share, Term(reporting.Dispersion, "dispersion"), Squared(reporting.Noise, "noise"), shared,
            Term(reporting.LeastVariance, "least variance"))
        {
            TimedAscertainment = isAveraged ? ascertainment : null,
            SampleSize = sampleSize,
        };

        Node Term(Formula formula, string what) => symbols.Rate(formula, $"the {what} of '{series.Name}'");

        Node Squared(Formula formula, string what) => Times(Term(formula, what), Term(formula, what));

        Node Times(Node left, Node right) => graph.Apply(Operation.Multiply, left, right);

        Node ByPeriod(Func<int, double> value)
        {
            // Periods are few, and the nodes of a grid many.
            var known = new System.Collections.Concurrent.ConcurrentDictionary<int, double>();
            return graph.Input(day => known.GetOrAdd((int)Math.Round((day - series.Start) / series.Period) - 1, value));
        }

        int Holidays(int period) => series.Holidays.Count(day => day > series.PeriodEnd(period - 1) && day <= series.PeriodEnd(period));

        Completeness Complete(int period) => series.Completeness.ElementAtOrDefault(period) ?? new(1, 0);
    }
}
