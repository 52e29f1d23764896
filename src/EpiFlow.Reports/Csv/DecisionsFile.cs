using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Csv;

/// <summary>The decision numbers, one to a row. A row of the whole horizon has no <c>period_end</c>.</summary>
internal static class DecisionsFile
{
    public const string Name = "decisions.csv";

    public static (string Name, Table Table) Of(RunReport report)
    {
        var table = Table.Of(report.Series.Count > 0 ? Rows(new DecisionReport(report)) : [])
            .With("series", _ => report.Series[0].Name)
            .With("measure", row => row.Measure)
            .With("threshold", row => row.Threshold?.Name)
            .With("level", row => row.Level)
            .With("period_end", row => row.PeriodEnd)
            .With("probability", row => row.Probability)
            .With("observed", row => row.Observed)
            .With("mean", row => row.Value?.Mean)
            .With("q05", row => row.Value?.Q05)
            .With("q25", row => row.Value?.Q25)
            .With("q50", row => row.Value?.Median)
            .With("q75", row => row.Value?.Q75)
            .With("q95", row => row.Value?.Q95);
        return (Name, table);
    }

    private static IEnumerable<Row> Rows(DecisionReport decisions) => FromPaths(decisions).Concat(decisions.EarlierYears.SelectMany(
        year => year.PeriodEnds.Zip(year.Values, (end, value) => new Row("earlier_year", end) { Observed = value })));

    private static List<Row> FromPaths(DecisionReport decisions)
    {
        if (decisions.Numbers is not { } numbers)
        {
            return [];
        }

        List<Row> rows = [];
        foreach (var threshold in decisions.Thresholds)
        {
            var row = new Row("above", null) { Threshold = threshold, Level = threshold.Level };
            rows.AddRange(ByPeriod(row, period => decisions.ChanceAbove(threshold, period)));
            rows.Add(row with { Measure = "ever_above", Probability = decisions.ChanceEverAbove(threshold) });
        }

        rows.AddRange(ByPeriod(new Row("rise", null) { Level = numbers.Latest }, numbers.ChanceOfRise));
        rows.AddRange(ByPeriod(new Row("fall", null) { Level = numbers.Latest }, numbers.ChanceOfFall));
        rows.AddRange(ByPeriod(new Row("is_highest", null), period => numbers.ChanceHighest(period)));
        rows.Add(new Row("highest", null) { Value = numbers.Highest });
        if (numbers.PeakPeriod is { } peak)
        {
            rows.Add(new Row("peak", decisions.PeakEnd) { Probability = numbers.ChanceHighest(peak), Value = numbers.Highest });
        }

        return decisions.HasTotal ? [.. rows, new Row("total", null) { Value = numbers.Total }] : rows;

        IEnumerable<Row> ByPeriod(Row row, Func<int, double?> chance) =>
            decisions.Forecast.Select((point, period) => row with { PeriodEnd = point.PeriodEnd, Probability = chance(period) });
    }

    private sealed record Row(string Measure, DateOnly? PeriodEnd)
    {
        public LocalThreshold? Threshold { get; init; }

        public double? Level { get; init; }

        public double? Probability { get; init; }

        public double? Observed { get; init; }

        public Estimate? Value { get; init; }
    }
}
