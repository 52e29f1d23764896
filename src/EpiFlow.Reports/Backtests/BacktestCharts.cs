using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;

namespace EpiFlow.Reports.Backtests;

internal sealed class BacktestCharts(BacktestFindings findings)
{
    private readonly BacktestReport _report = findings.Report;
    private readonly List<int> _horizons = [.. findings.Report.Scores.Select(score => score.Horizon).Distinct().Order()];

    public Chart Wis => ByHorizon(row => row.Wis).Titled("Weighted interval score (lower is better)", "Mean score");

    public Chart WisLog => ByHorizon(row => row.WisLog).Titled("Score on the log scale (lower is better)", "Mean score");

    public Chart Misses => ByHorizon(row => 1 - row.Coverage90).Line("Aim", _ => 0.1, Palette.Reference)
        .Titled("Outcomes outside the 90% interval", "Share of outcomes");

    public Chart Bias => ByHorizon(row => row.Bias).Titled("Bias (above 0 is too high)", "Mean bias");

    public Chart ByOrigin(string title, Func<ScoredForecast, double> value)
    {
        var scores = _report.Overall(_report.Scores).ToLookup(score => (score.Model, score.AsOf));
        var origins = _report.Origins;
        return Chart.Over(origins, "Origin", date => date)
            .Lines(_report.Models, Words.Variant, (model, date) => scores[(model, date)].Average(score => (double?)value(score)))
            .Rule("Split", date => date == origins.LastOrDefault(origin => origin <= _report.Split))
            .Titled(title, "Mean score");
    }

    /// <summary>For each model, its forecasts over their outcomes at the first, the middle and the last horizon.</summary>
    public IEnumerable<Chart> Forecasts(IReadOnlyList<ScoredForecast> shown) =>
        from model in _report.Models
        from horizon in _horizons.Where((_, index) => index == 0 || index == _horizons.Count / 2 || index == _horizons.Count - 1)
        let scores = shown.Where(score => score.Model == model && score.Horizon == horizon).DistinctBy(score => score.PeriodEnd)
        select Chart.Over(scores, _report.Series.DateHeading(), score => score.PeriodEnd)
            .Band("90% interval", score => score.Forecast.Central)
            .Line("Median", score => score.Forecast.Median, Palette.Main)
            .Points("Outcome", score => score.Observed, Palette.Later)
            .Titled($"{Words.Variant(model)}, {Ahead(horizon)} ahead", _report.Series.Unit());

    private string Ahead(int horizon) => Words.Count(horizon, _report.Series.Period());

    private ChartBuilder<int> ByHorizon(Func<ScoreSummary, double?> value)
    {
        var rows = findings.Summaries.Where(row => row.Origins == OriginSet.All).ToDictionary(row => (row.Model, row.Horizon), value);
        var chart = Chart.Over(_horizons, "Horizon", Ahead);
        foreach (var (index, model) in _report.Models.Index())
        {
            chart.Bars(Words.Variant(model), horizon => rows.GetValueOrDefault((model, horizon)), Palette.Category(index));
        }

        return chart;
    }
}
