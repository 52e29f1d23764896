using EpiFlow.Forecasts.Hindcasting;
using EpiFlow.Forecasts.Panels;

namespace EpiFlow.Forecasts.Pooled;

/// <summary>
/// What the pooled regression forecasts from. Each is scaled so that a coefficient of about 0.3 a week ahead would be large.
/// </summary>
internal sealed class Predictors
{
    /// <summary>No weekly change in logs counts as more than this.</summary>
    private const double MaxChange = 1;

    /// <summary>Levels in logs vary about four times as much as weekly changes do.</summary>
    private const double LevelScale = 0.25;

    private const double UsualHalfLifeWeeks = 208;
    private const double RecentHalfLifeWeeks = 6;
    private const double StandingHalfLifeWeeks = 26;
    private const double RatioHalfLifeWeeks = 6;

    private readonly RegionPanel _panel;
    private readonly Trends _trends;
    private readonly double[] _sensitivity;
    private readonly double[] _noisiness;

    /// <summary>The periods in a week, or 1 if they are longer. Lags go in these steps.</summary>
    private readonly int _stride;

    private Predictors(RegionPanel panel)
    {
        _panel = panel;
        _trends = panel.Trends;
        _stride = Math.Max(7 / panel.PeriodDays, 1);
        _sensitivity = Table(k => Trends.Sensitivity(_trends.Level[k]));
        _noisiness = Table(_trends.Noisiness);
    }

    public static IReadOnlyList<Predictor> Of(RegionPanel panel)
    {
        var predictors = new Predictors(panel);
        return [.. predictors.Growth(), .. predictors.Levels(), predictors.Season(), .. predictors.Leading()];
    }

    private IEnumerable<Predictor> Growth()
    {
        yield return Common(_ => LevelScale);
        yield return Own(k => Clip(_panel.Logs[k] - _trends.Level[k]));
        yield return Own(k => _trends.OwnSlope[k]);
        yield return Own(k => Change(_trends.Level, k, 0, 1));
        yield return Own(k => Change(_trends.Level, k, 1, 2));
        yield return Own(k => Change(_trends.Level, k, 2, 4) / 2);
        yield return Own(k => Change(_trends.Level, k, 4, 8) / 3);
        yield return Common(k => _trends.CommonSlope[k / _panel.Width]);
        yield return Common(k => Math.Max(_trends.CommonSlope[k / _panel.Width], 0));
        yield return Common(k => CommonChange(k, 2, 4) / 2);
        yield return Common(k => CommonChange(k, 4, 8) / 3);
        yield return Own(k => _trends.CommonSlope[k / _panel.Width] * _noisiness[k]);
        yield return Own(k => (1 - _sensitivity[k]) * 0.5);
    }

    /// <summary>A series that stands high against its own past tends to fall, and its growth fades sooner.</summary>
    private IEnumerable<Predictor> Levels()
    {
        var usual = RunningMean(Table(k => Math.Exp(_trends.Level[k])), UsualHalfLifeWeeks);
        var height = Table(k => _trends.Level[k] - Math.Log(Math.Max(usual[k], 1)));
        var commonHeight = MeanOverRegions(height);
        yield return Common(k => LevelScale * commonHeight[k / _panel.Width]);
        yield return Own(k => LevelScale * Math.Max(height[k], 0));
        yield return Own(k => 0.5 * Math.Max(height[k], 0) * Math.Max(_trends.OwnSlope[k] + _trends.CommonSlope[k / _panel.Width], 0));

        var recent = RunningMean(Table(k => Math.Exp(_trends.Level[k])), RecentHalfLifeWeeks);
        var burden = Table(k => Math.Log(1 + (recent[k] / Math.Max(usual[k], 1))));
        var commonBurden = MeanOverRegions(burden);
        yield return Common(k => 2 * LevelScale * (commonBurden[k / _panel.Width] - Math.Log(2)));
        yield return Own(k => 2 * LevelScale * (burden[k] - commonBurden[k / _panel.Width]));

        var rate = Table(k => _trends.Level[k] - Math.Log((_panel.Regions[k % _panel.Width].Population ?? double.NaN) / 1e6));
        var commonRate = MeanOverRegions(rate);
        yield return Own(k => rate[k] == 0 ? 0 : LevelScale * _sensitivity[k] * (rate[k] - commonRate[k / _panel.Width]));

        // A region that has strayed from its usual place among the rest tends to return to it.
        var standing = Table(k => _trends.Level[k] - _trends.MeanLevel[k / _panel.Width]);
        var usualStanding = RunningMean(standing, StandingHalfLifeWeeks);
        yield return Own(k => LevelScale * (standing[k] - usualStanding[k]));
    }

    /// <summary>
    /// The common growth in the four weeks that followed this date in earlier years, drawn toward 0 by one year without any.
    /// </summary>
    private Predictor Season()
    {
        var ahead = Math.Max(28 / _panel.PeriodDays, 1);
        var year = Math.Max(RegionPanel.YearDays / _panel.PeriodDays, ahead);
        double[] growth = [.. Enumerable.Range(0, _panel.Periods).Select(t => Enumerable.Range(1, (int)(t / year))
            .Select(years => t - (int)Math.Round(years * year))
            .Select(then => (_trends.CommonLevel[then + ahead] - _trends.CommonLevel[then]) / 4)
            .Append(0)
            .Average())];
        return Common(k => Clip(growth[k / _panel.Width]));
    }

    private IEnumerable<Predictor> Leading()
    {
        if (_panel.Regions.All(region => region.Leading is null))
        {
            yield break;
        }

        var logs = _panel.LogTable(region => region.Leading);
        var leading = new Trends(logs, _panel.Width, _panel.PeriodDays);
        yield return Own(k => _sensitivity[k] * Clip(logs[k] - leading.Level[k]));
        yield return Own(k => _sensitivity[k] * leading.OwnSlope[k]);
        yield return Common(k => leading.CommonSlope[k / _panel.Width]);
        for (var lag = 0; lag < 4; lag++)
        {
            yield return Own(k => _sensitivity[k] * Change(leading.Level, k, lag, lag + 1));
        }

        // Where the outcome stands off its usual ratio to the leading series, it tends to return.
        var ratio = new double[logs.Length];
        for (var k = 0; k < ratio.Length; k++)
        {
            ratio[k] = _trends.Level[k] - ((Lagged(leading.Level, k, 1) + Lagged(leading.Level, k, 2)) / 2);
        }

        var usual = RunningMean(ratio, RatioHalfLifeWeeks);
        var gap = Table(k => Clip(ratio[k] - usual[k]));
        var commonGap = MeanOverRegions(gap);
        yield return Own(k => _sensitivity[k] * gap[k]);
        yield return Common(k => commonGap[k / _panel.Width]);

        // The noisier the outcome, the more the leading series is worth beside it.
        yield return Own(k => _noisiness[k] * gap[k]);
        yield return Own(k => _noisiness[k] * _sensitivity[k] * Change(leading.Level, k, 0, 2));
        yield return Own(k => _noisiness[k] * Change(_trends.Level, k, 0, 2));
    }

    private static double Clip(double change) => Math.Clamp(change, -MaxChange, MaxChange);

    private double Lagged(double[] table, int k, int lag) => table[k - (Math.Min(lag * _stride, k / _panel.Width) * _panel.Width)];

    private double Change(double[] table, int k, int newer, int older) =>
        Clip((Lagged(table, k, newer) - Lagged(table, k, older)) / (older - newer)) * (older - newer);

    private double CommonChange(int k, int newer, int older) =>
        _trends.CommonLevel[Math.Max((k / _panel.Width) - (newer * _stride), 0)]
        - _trends.CommonLevel[Math.Max((k / _panel.Width) - (older * _stride), 0)];

    /// <summary>A table of each region's mean so far, with weights that halve in some weeks.</summary>
    private double[] RunningMean(double[] table, double halfLifeWeeks)
    {
        var memory = Math.Pow(0.5, _panel.Weeks(1) / halfLifeWeeks);
        var means = new double[table.Length];
        for (var r = 0; r < _panel.Width; r++)
        {
            var sum = 0.0;
            var weight = 0.0;
            for (var k = r; k < table.Length; k += _panel.Width)
            {
                if (double.IsFinite(table[k] + _trends.Level[k]))
                {
                    sum = (memory * sum) + table[k];
                    weight = (memory * weight) + 1;
                }

                means[k] = sum / weight;
            }
        }

        return means;
    }

    private double[] MeanOverRegions(double[] table) => [.. table.Chunk(_panel.Width).Select(period => period.Average())];

    private Predictor Own(Func<int, double> value) => new(Table(value), IsCommon: false);

    private Predictor Common(Func<int, double> value) => new(Table(k => _sensitivity[k] * value(k)), IsCommon: true);

    private double[] Table(Func<int, double> value) => _panel.Table(value);
}
