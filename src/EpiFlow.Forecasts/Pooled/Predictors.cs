using EpiFlow.Forecasts.Hindcasting;
using EpiFlow.Forecasts.Panels;

namespace EpiFlow.Forecasts.Pooled;

/// <summary>What the pooled regression forecasts from. Each is scaled so that a coefficient of about 0.3 a week ahead would be large.</summary>
internal sealed class Predictors
{
    private const double MaxChange = 1;
    private const double LevelScale = 0.15;
    private const double HarmonicScale = 0.1;
    private const double NoiseHalf = 0.04;
    private const double UsualWeeks = 104;
    private const double RatioWeeks = 4;

    private readonly Panel _panel;
    private readonly Trends _trends;
    private readonly double[] _sensitivity;
    private readonly double[] _noisiness;

    /// <summary>The periods in a week, or 1 if they are longer. Lags go in these steps.</summary>
    private readonly int _stride;

    private Predictors(Panel panel)
    {
        _panel = panel;
        _trends = panel.Trends;
        _stride = Math.Max(7 / panel.PeriodDays, 1);
        _sensitivity = Table(k => Trends.Sensitivity(_trends.Level[k]));
        _noisiness = Table(k => _trends.Noise[k] / (_trends.Noise[k] + NoiseHalf));
    }

    public static IReadOnlyList<Predictor> Of(Panel panel)
    {
        var predictors = new Predictors(panel);
        return [.. predictors.Growth(), .. predictors.Levels(), .. predictors.Season(), .. predictors.Leading()];
    }

    private IEnumerable<Predictor> Growth()
    {
        yield return Common(_ => LevelScale);
        yield return Own(k => Clip(_panel.Logs[k] - _trends.Level[k]));
        yield return Own(k => Clip(_panel.Logs[k] - _trends.Level[k]) * _noisiness[k]);
        yield return Own(k => _trends.OwnSlope[k]);
        yield return Own(k => _trends.OwnSlope[k] * _noisiness[k]);
        yield return Own(k => Change(_trends.Level, k, 0, 1));
        yield return Own(k => Change(_trends.Level, k, 1, 2));
        yield return Own(k => Change(_trends.Level, k, 2, 4) / 2);
        yield return Own(k => Change(_trends.Level, k, 4, 8) / 3);
        yield return Common(k => _trends.CommonSlope[k / _panel.Width]);
        yield return Common(k => Math.Max(_trends.CommonSlope[k / _panel.Width], 0));
        yield return Common(k => CommonChange(_trends, k, 0, 1));
        yield return Common(k => CommonChange(_trends, k, 1, 2));
        yield return Common(k => CommonChange(_trends, k, 2, 4) / 2);
        yield return Common(k => CommonChange(_trends, k, 4, 8) / 3);
        yield return Own(k => _trends.CommonSlope[k / _panel.Width] * _noisiness[k]);
        yield return Own(k => (1 - _sensitivity[k]) * 0.5);
    }

    /// <summary>A series that stands high against its own past tends to fall, and its growth fades sooner.</summary>
    private IEnumerable<Predictor> Levels()
    {
        var usual = RunningMean(Table(k => Math.Exp(_trends.Level[k])), UsualWeeks);
        var height = Table(k => _trends.Level[k] - Math.Log(Math.Max(usual[k], 1)));
        var commonHeight = MeanOverRegions(height);
        yield return Common(k => LevelScale * commonHeight[k / _panel.Width]);
        yield return Own(k => LevelScale * (height[k] - commonHeight[k / _panel.Width]));
        yield return Own(k => LevelScale * Math.Max(height[k], 0));
        yield return Own(k => 0.5 * Math.Max(height[k], 0) * Math.Max(_trends.OwnSlope[k] + _trends.CommonSlope[k / _panel.Width], 0));

        var recent = RunningMean(Table(k => Math.Exp(_trends.Level[k])), 6);
        var burden = Table(k => Math.Log(1 + (recent[k] / Math.Max(usual[k], 1))));
        var commonBurden = MeanOverRegions(burden);
        yield return Common(k => 2 * LevelScale * (commonBurden[k / _panel.Width] - 0.7));
        yield return Own(k => 2 * LevelScale * (burden[k] - commonBurden[k / _panel.Width]));

        var rate = Table(k => _trends.Level[k] - Math.Log((_panel.Regions[k % _panel.Width].Population ?? double.NaN) / 1e6));
        var commonRate = MeanOverRegions(rate);
        yield return Own(k => rate[k] == 0 ? 0 : LevelScale * _sensitivity[k] * (rate[k] - commonRate[k / _panel.Width]));
    }

    private IEnumerable<Predictor> Season()
    {
        if (_panel.Periods * _panel.PeriodDays < 1.25 * Panel.YearDays)
        {
            yield break;
        }

        foreach (var harmonic in (int[])[1, 2])
        {
            double[] angles = [.. Enumerable.Range(0, _panel.Periods).Select(t => harmonic * Math.Tau * _panel.EndDay(t) / Panel.YearDays)];
            double[] sines = [.. angles.Select(Math.Sin)];
            double[] cosines = [.. angles.Select(Math.Cos)];
            yield return Common(k => HarmonicScale * sines[k / _panel.Width]);
            yield return Common(k => HarmonicScale * cosines[k / _panel.Width]);
        }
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

        var usual = RunningMean(ratio, RatioWeeks);
        yield return Own(k => _sensitivity[k] * Clip(ratio[k] - usual[k]));
        yield return Own(k => _sensitivity[k] * Clip(ratio[k] - usual[k]) * _noisiness[k]);
        yield return Own(k => _sensitivity[k] * Change(leading.Level, k, 0, 2) * leading.Noise[k] / (leading.Noise[k] + NoiseHalf));
        yield return Own(k => _sensitivity[k] * Math.Max(Change(leading.Level, k, 0, 2), 0) / 2);
    }

    private static double Clip(double change) => Math.Clamp(change, -MaxChange, MaxChange);

    private double Lagged(double[] table, int k, int lag) => table[k - (Math.Min(lag * _stride, k / _panel.Width) * _panel.Width)];

    private double Change(double[] table, int k, int newer, int older) =>
        Clip((Lagged(table, k, newer) - Lagged(table, k, older)) / (older - newer)) * (older - newer);

    private double CommonChange(Trends trends, int k, int newer, int older) =>
        trends.CommonLevel[Math.Max((k / _panel.Width) - (newer * _stride), 0)]
        - trends.CommonLevel[Math.Max((k / _panel.Width) - (older * _stride), 0)];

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

    /// <summary>What is unknown becomes 0, and so has no effect.</summary>
    private double[] Table(Func<int, double> value)
    {
        var table = new double[_panel.Logs.Length];
        for (var k = 0; k < table.Length; k++)
        {
            table[k] = value(k) is var x && double.IsFinite(x) ? x : 0;
        }

        return table;
    }
}
