using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Measuring;

namespace EpiFlow.Models.Likelihood;

/// <summary>
/// Sets the number of infected people on day 0 so that a series' first periods have, in all, the count that was observed. The expected
/// count is nearly linear in that number, so two short runs of the path determine it.
/// </summary>
internal sealed class StartFromCounts
{
    // Periods are taken until their counts are this many, so that chance moves the size by about a fifth at most.
    private const double EnoughCounts = 25;
    private const int MaxPeriods = 3;

    // Periods with no events still leave room for a few infections.
    private const double MinCount = 0.5;
    private const double MinShareOfCount = 0.1;
    private const double TrialShare = 1e-6;

    private readonly MeanPath _path;
    private readonly Measurements _measurements;
    private readonly CountsStartPlan _plan;
    private readonly List<Batch> _batches = [];
    private readonly double _observed;
    private readonly double _trialSize;

    public StartFromCounts(MeanPath path, Measurements measurements, CountsStartPlan plan)
    {
        _path = path;
        _measurements = measurements;
        _plan = plan;
        _trialSize = TrialShare * path.Model.Definition.Cohorts.Sum(cohort => cohort.Population);
        var periods = measurements.Batches.Where(batch => batch.Series == plan.Series).GroupBy(batch => batch.Stop).Take(MaxPeriods);
        var unit = measurements.EventSizes().ElementAtOrDefault(periods.FirstOrDefault()?.First().First ?? 0);
        foreach (var period in periods.TakeWhile(_ => _observed < EnoughCounts * unit))
        {
            _batches.AddRange(period);
            _observed += period.Sum(batch => measurements.Data.Skip(batch.First).Take(batch.Rows.Length).Sum());
        }

        _observed = _observed > 0 ? _observed : MinCount * unit;
    }

    /// <summary>Starts the path again at that size, or returns the reason why there is none. The path must have been started.</summary>
    public Fault? Resize()
    {
        var background = Expected(0);
        var perPerson = (Expected(_trialSize) - background) / _trialSize;
        return perPerson > 0 ? _path.Resize(Math.Max(_observed - background, MinShareOfCount * _observed) / perPerson) : _plan.Unseen;
    }

    private double Expected(double size)
    {
        _path.Resize(size);
        var sum = 0.0;
        foreach (var batch in _batches)
        {
            _path.AdvanceTo(batch.Stop);
            _measurements.Update(batch);
            foreach (var mean in batch.Means)
            {
                sum += mean;
            }
        }

        return sum;
    }
}
