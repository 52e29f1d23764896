namespace EpiFlow.Forecasts.Panels;

/// <summary>A Kalman filter for a level and a slope that fades (Harvey's damped local linear trend). Time is in weeks.</summary>
internal sealed class DampedTrend(double level, double levelVariance, double slopeSd)
{
    /// <summary>A steep slope is less steady: each week it changes by a further this multiple of itself.</summary>
    private const double SlopeFragility = 0.3;

    private const double Damping = 0.85;
    private const double LevelSd = 0.05;
    private const double FirstSlopeSd = 0.12;

    /// <summary>A value further off than this many standard deviations moves the state only as far as one at this distance.</summary>
    private const double MaxScore = 2.5;

    private double _levelVariance = levelVariance;
    private double _covariance;
    private double _slopeVariance = FirstSlopeSd * FirstSlopeSd;
    private double _lastScore;

    public double Level { get; private set; } = level;

    public double Slope { get; private set; }

    /// <summary>Moves on, with a known change besides the slope's.</summary>
    public void Advance(double weeks, double drift)
    {
        var damping = 1 / (1 + (weeks * ((1 / Damping) - 1)));
        Slope *= damping;
        _covariance *= damping;
        _slopeVariance = (_slopeVariance * damping * damping) + (((slopeSd * slopeSd) + Math.Pow(SlopeFragility * Slope, 2)) * weeks);
        Level += (Slope * weeks) + drift;
        _levelVariance += (2 * weeks * _covariance) + (weeks * weeks * _slopeVariance) + (LevelSd * LevelSd * weeks);
        _covariance += weeks * _slopeVariance;
    }

    public void Observe(double value, double noiseVariance)
    {
        var error = value - Level;
        var variance = _levelVariance + noiseVariance;
        var score = error / Math.Sqrt(variance);

        // A second surprise in the same direction is no outlier: the series has moved.
        var isConfirmed = score * _lastScore > MaxScore * MaxScore;
        variance *= isConfirmed ? 1 : Math.Max(1, Math.Abs(score) / MaxScore);
        _lastScore = score;

        Level += _levelVariance / variance * error;
        Slope += _covariance / variance * error;
        _slopeVariance -= _covariance * _covariance / variance;
        _covariance *= 1 - (_levelVariance / variance);
        _levelVariance *= 1 - (_levelVariance / variance);
    }
}
