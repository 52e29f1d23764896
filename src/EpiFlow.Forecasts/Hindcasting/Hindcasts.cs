using EpiFlow.Forecasts.Panels;

namespace EpiFlow.Forecasts.Hindcasting;

/// <summary>
/// What a method forecasts at one horizon from every period of a panel, on the scale of log(1 + count). The last period's row is the
/// forecast itself. The earlier rows are its record, which is made afresh from the vintage, so that nothing need be stored between runs.
/// </summary>
/// <param name="Panel">The data.</param>
/// <param name="Horizon">The periods ahead, from 1.</param>
/// <param name="Centres">A table of point forecasts, by the period that they are made from; NaN where there is none.</param>
/// <param name="Spreads">A table of the standard deviations that the method itself expects.</param>
internal sealed record Hindcasts(RegionPanel Panel, int Horizon, double[] Centres, double[] Spreads)
{
    /// <summary>At a lower level a series lies at zero, and forecasting it is no test.</summary>
    public const double MinLevel = 0.1;

    /// <summary>The number of periods whose forecasts have an outcome.</summary>
    public int Scored => Math.Max(Panel.Periods - Horizon, 0);

    /// <summary>A table of outcome less forecast; NaN where either is unknown.</summary>
    public double[] Errors()
    {
        var errors = new double[Centres.Length];
        var ahead = Horizon * Panel.Width;
        for (var k = 0; k < errors.Length; k++)
        {
            errors[k] = k + ahead < errors.Length ? Panel.Logs[k + ahead] - Centres[k] : double.NaN;
        }

        return errors;
    }

    /// <summary>
    /// A table of how much each error counts: less as it ages, and nothing where it is unknown or the series lay at zero.
    /// </summary>
    public double[] Weights(double[] errors, double halfLifeWeeks)
    {
        var weights = new double[errors.Length];
        for (var t = 0; t < Scored; t++)
        {
            var recency = Math.Pow(0.5, Panel.Weeks(Scored - 1 - t) / halfLifeWeeks);
            for (var k = t * Panel.Width; k < (t + 1) * Panel.Width; k++)
            {
                weights[k] = double.IsFinite(errors[k]) && Panel.Trends.Level[k] > MinLevel ? recency : 0;
            }
        }

        return weights;
    }
}
