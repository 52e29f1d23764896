using System.Numerics;
using static EpiFlow.Inference.Series.SeriesState;

namespace EpiFlow.Inference.Series;

/// <summary>The mean and variance of log(1 + count) in each lane.</summary>
internal readonly record struct LanePrediction(Vector<float> Mean, Vector<float> Variance);

/// <summary>
/// An extended Kalman filter that restarts at each count (Fearnhead, Giagos and Sherlock 2014), with a parameter set in each vector lane.
/// It observes log(1 + count), taking a period's count to be its length times the flow in its middle.
/// </summary>
internal sealed class SeriesFilter
{
    /// <summary>A count further off than this many standard deviations moves the state only as far as one at this distance.</summary>
    private const float MaxScore = 2.5f;

    /// <summary>The log of the constant in the density of a Student t with five degrees of freedom.</summary>
    private const float LogConstant = -0.9686196f;

    private static readonly Vector<float> One = Vector<float>.One;

    private readonly SeriesData _data;
    private readonly LaneRates _rates;
    private readonly SeriesState _ahead;
    private bool _hasRatio;

    public SeriesFilter(SeriesData data, IReadOnlyList<SeriesParameters> draws)
    {
        _data = data;
        _rates = new LaneRates(data, draws);
        State = new SeriesState(data, _rates);
        _ahead = new SeriesState(data, _rates);
    }

    public SeriesState State { get; }

    public void AdvanceHalfPeriod()
    {
        for (var step = 0; step < _rates.StepsPerHalfPeriod; step++)
        {
            State.Step();
        }
    }

    /// <summary>From the middle of one period to the middle of the next.</summary>
    public void AdvancePeriod()
    {
        AdvanceHalfPeriod();
        AdvanceHalfPeriod();
    }

    /// <summary>The count of the period in whose middle the filter stands.</summary>
    public LanePrediction Predict() => Predict(State);

    /// <summary>
    /// Takes in the counts of the period in whose middle the filter stands, and gives the log density of log(1 + outcome).
    /// </summary>
    /// <param name="period">That period.</param>
    /// <param name="revisionVariance">The variance in logs of the revision that the outcome has still to undergo.</param>
    public Vector<float> Observe(int period, double revisionVariance)
    {
        if (_data.Series.Leading?[period] is >= 0 and var leading)
        {
            var early = State[Early] * _data.PeriodDays;
            if (_hasRatio)
            {
                Update(leading, early * Vector.Exp(State[Ratio]), Early, Ratio, _rates.LeadingNoiseVariance);
            }
            else if (leading > 0)
            {
                State.StartRatio(Vector.Log((float)leading * One / early));
                _hasRatio = true;
            }
        }

        var count = _data.Series.Counts[period];
        var noise = _rates.NoiseVariance + ((float)revisionVariance * One);
        return count >= 0 ? Update(count, State[Outcomes] * _data.PeriodDays, Outcomes, null, noise) : Vector<float>.Zero;
    }

    /// <summary>Predicts the periods that follow, and leaves the filter where it is.</summary>
    /// <param name="predictions">Filled from horizon 1.</param>
    /// <param name="scenario">A change in transmission, if any.</param>
    public void Forecast(Span<LanePrediction> predictions, SeriesScenario? scenario = null)
    {
        _ahead.CopyFrom(State);
        var daysAfterOrigin = -_data.PeriodDays / 2.0;
        for (var h = 0; h < predictions.Length; h++)
        {
            for (var step = 0; step < 2 * _rates.StepsPerHalfPeriod; step++)
            {
                daysAfterOrigin += _rates.StepDays;
                _ahead.Intervention = scenario?.LogFactor(daysAfterOrigin, _rates.StepDays) ?? 0;
                _ahead.Step();
            }

            predictions[h] = Predict(_ahead);
        }
    }

    private LanePrediction Predict(SeriesState state)
    {
        var mean = state[Outcomes] * _data.PeriodDays;
        var slope = (mean + (0.1f * One)) / (mean + One);
        var variance = slope * slope * Vector.ClampNative(state.Covariance[Outcomes, Outcomes], Vector<float>.Zero, 9 * One);
        return new LanePrediction(Vector.Log(mean + One), variance + Noise(mean + One, _rates.NoiseVariance));
    }

    /// <summary>The variance of log(1 + count), given 1 + its mean.</summary>
    private Vector<float> Noise(Vector<float> meanPlusOne, Vector<float> largeCountVariance) =>
        largeCountVariance + (_rates.Dispersion * (meanPlusOne - (0.9f * One)) / meanPlusOne / meanPlusOne);

    private Vector<float> Update(double count, Vector<float> mean, int flow, int? ratio, Vector<float> noiseVariance)
    {
        mean = Vector.MinNative(mean, 1e15f * One);
        var error = ((float)Math.Log(1 + count) * One) - Vector.Log(mean + One);

        // Linearising half way to the count keeps a surprise from a mean near zero from being overshot.
        var midway = Vector.SquareRoot((mean + One) * (float)(1 + count));
        var slope = One - (One / midway);
        var ratioSlope = ratio is null ? Vector<float>.Zero : slope;
        var variance = State.Covariance.Variance(flow, slope, ratio ?? flow, ratioSlope) + Noise(mean + One, noiseVariance);
        var squaredScore = error * error / variance;
        var widened = variance * Vector.MaxNative(One, Vector.SquareRoot(squaredScore) / MaxScore);
        State.Shift(State.Covariance.Condition(flow, slope, ratio ?? flow, ratioSlope, error, widened));

        var tail = One + (squaredScore / 5);
        return (LogConstant * One) - (0.5f * Vector.Log(variance)) - (3 * Vector.Log(tail));
    }
}
