using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Results;
using EpiFlow.Forecasts.Vintages;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Regions;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Reports.Backtests;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Studies.Backtests;

/// <summary>Gathers one origin's forecasts from its steps. It serves one reading.</summary>
/// <param name="workspace">The origin's.</param>
/// <param name="stages">Those that the origin runs.</param>
/// <param name="failures">What failed when the origin last ran, and why: by variant, by region, or as a whole.</param>
internal sealed class OriginReader(Workspace workspace, StageSelection stages, IReadOnlyDictionary<string, string> failures)
{
    public const string WholeOrigin = "";

    private readonly List<OriginFit> _fits = [];
    private readonly List<OriginForecast> _forecasts = [];

    private Pipeline Pipeline => workspace.Pipeline;

    private int Horizons => Pipeline.Backtest.Horizons;

    private IEnumerable<string> VariantNames => Pipeline.Disease is null ? Pipeline.Variants.Select(each => each.Name) : [Variant.Base];

    /// <summary>No variant's name holds a space, so a region's key is never taken for one.</summary>
    public static string KeyOf(RegionSteps region) => $"region {region.Region?.Code}";

    /// <summary>From the checkpoints.</summary>
    public OriginResult Read()
    {
        try
        {
            var steps = new RunSteps(workspace);
            if (steps.HasRegions || Pipeline.HasEnsembleStage)
            {
                steps.Preview();
            }
            else
            {
                steps.Data.Preview();
            }

            return Describe(steps);
        }
        catch (Exception error) when (Faults.IsMistake(error))
        {
            return new([.. VariantNames.Select(variant => Fit(variant, null, FitStatus.Failed, error.Message))], []);
        }
    }

    /// <summary>From steps whose data stages have their results.</summary>
    public OriginResult Describe(RunSteps steps)
    {
        // A region without counts in this release has nothing to forecast from, which is no fault of a model.
        var scored = steps.Chosen
            .Where(each => each.Region is not { IsSummed: true } && each.Failure?.Status is null or RegionStatus.Failed)
            .ToList();
        if (Pipeline.Disease is null)
        {
            foreach (var region in steps.Chosen.Where(each => each.Failure is null))
            {
                AddVariants(region, isScored: scored.Contains(region));
            }
        }

        if (Pipeline.HasEnsembleStage && (steps.HasRegions || _fits.TrueForAll(fit => fit.Status != FitStatus.Failed)))
        {
            AddEnsemble(steps, scored);
        }

        foreach (var region in scored)
        {
            if (region.Failure is { } failure)
            {
                _fits.RemoveAll(fit => fit.Region == region.Region!.Code);
                _fits.AddRange(VariantNames.Select(variant => Fit(variant, region, FitStatus.Failed, failure.Reason)));
            }
            else
            {
                AddBaselines(region, isOneOfMany: steps.HasRegions || Pipeline.Disease is not null);
            }
        }

        return new(_fits, _forecasts);
    }

    private static bool HasResult(Step step) => step.Checkpoint is not null || step.Load().State == Freshness.Fresh;

    private void AddVariants(RegionSteps region, bool isScored)
    {
        var data = region.Observe.Result;
        var finished = Pipeline.Variants.Select((_, index) => Finished(region, index, isScored)).OfType<VariantSteps>().ToList();
        if (!isScored)
        {
            return;
        }

        foreach (var variant in finished)
        {
            Add(variant.Model.Name, variant.Forecast.Result, variant.Converged);
        }

        // With an ensemble the average is one of its members, and comes with it.
        if (finished.Count > 1 && finished.Count == Pipeline.Variants.Count && !Pipeline.HasEnsembleStage)
        {
            Add(RunReport.AverageName, VariantSteps.Average(finished), finished.TrueForAll(variant => variant.Converged));
        }

        void Add(string model, ForecastResult forecast, bool converged) => _forecasts.Add(
            new OriginForecast(model, region.Region?.Code, data.End, forecast.TotalsAfter(data, data.End, Horizons)!)
            {
                Converged = converged,
            });
    }

    /// <summary>Records what became of a variant, and gives its steps if they all have results.</summary>
    private VariantSteps? Finished(RegionSteps region, int index, bool isScored)
    {
        var name = Pipeline.Variants[index].Name;
        VariantSteps? steps = null;
        OriginFit fit;
        try
        {
            steps = region.Variant(index);
            var needed = steps.All.Where(step => stages.Covers(step.Name.Stage)).ToList();
            fit = needed.TrueForAll(HasResult)
                ? Fit(name, region, steps.Converged ? FitStatus.Converged : FitStatus.Unconverged, [.. needed, .. region.OwnDataSteps])
                : Unfinished(name, region);
        }
        catch (Exception error) when (Faults.IsMistake(error))
        {
            fit = Fit(name, region, FitStatus.Failed, error.Message);
        }

        if (fit.Status == FitStatus.Failed && region.Region is not null)
        {
            region.Attempt(() => throw new PipelineException("", fit.Message));
        }

        _fits.AddRange(isScored || fit.Status == FitStatus.Missing ? [fit] : []);
        return fit.Status is FitStatus.Converged or FitStatus.Unconverged ? steps : null;
    }

    private void AddEnsemble(RunSteps steps, List<RegionSteps> scored)
    {
        var usable = scored.FindAll(region => region.Failure is null);
        var step = steps.Ensemble!;
        if (!HasResult(step))
        {
            _fits.Add(Unfinished(EnsembleReport.Name, null));
            return;
        }

        foreach (var region in usable)
        {
            var found = step.Result.Of(region.Region?.Code);
            Add(EnsembleReport.Name, region, found?.Combined ?? []);
            foreach (var member in found?.Members ?? [])
            {
                Add(member.Name, region, member.Horizons);
            }

            _fits.AddRange(Pipeline.Disease is null ? [] : [Fit(Variant.Base, region, FitStatus.Converged, [region.Observe])]);
        }

        void Add(string model, RegionSteps region, IReadOnlyList<Estimate> horizons) =>
            _forecasts.Add(new OriginForecast(model, region.Region?.Code, step.Result.LastPeriodEnd, [.. horizons.Take(Horizons)])
            {
                Converged = model != RunReport.AverageName || region.Converged,
            });
    }

    /// <summary>Thousands of regions and origins cannot wait for the flat baseline to count every combination of a long history.</summary>
    private void AddBaselines(RegionSteps region, bool isOneOfMany)
    {
        var data = region.Observe.Result;
        var vintage = new Vintage(data.End, data.PeriodDays(), [new RegionHistory("", null, data.SinceStart())]);
        IForecaster[] baselines = [isOneOfMany ? FlatBaseline.Coarse : new FlatBaseline(), new TrendBaseline()];
        _forecasts.AddRange(baselines.Select(baseline =>
            new OriginForecast(baseline.Name, region.Region?.Code, data.End, baseline.Forecast(vintage, Horizons)[0]?.Horizons ?? [])));
    }

    private OriginFit Unfinished(string variant, RegionSteps? region)
    {
        var failure = failures.GetValueOrDefault(region?.Region is null ? variant : KeyOf(region))
            ?? failures.GetValueOrDefault(WholeOrigin);
        return failure is null
            ? Fit(variant, region, FitStatus.Missing, "It has not been run with these data and settings.")
            : Fit(variant, region, FitStatus.Failed, failure);
    }

    private OriginFit Fit(string variant, RegionSteps region, FitStatus status, IReadOnlyList<Step> steps)
    {
        var headers = steps.Select(step => step.Checkpoint!.Header).ToList();
        var warnings = string.Join(' ', headers.SelectMany(header => header.Warnings));
        return Fit(variant, region, status, warnings) with { Seconds = headers.Sum(header => header.Seconds) };
    }

    private OriginFit Fit(string variant, RegionSteps? region, FitStatus status, string message) =>
        new(variant, workspace.Release!.LastDate, workspace.Release.File, status, null, message)
        {
            Region = region?.Region?.Code,
            Issued = workspace.Release.Issued,
        };
}
