using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Models.Definition;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Screening;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>Turns tidy tables into cohorts, contact matrices, inputs and the observations of a window.</summary>
internal static class ObserveStage
{
    /// <summary>Raised whenever the same tables and settings would give another result.</summary>
    public const int Version = 3;

    /// <param name="published">One region's sources, before screening.</param>
    /// <param name="region">Its code; null in a pipeline without regions.</param>
    public static ObserveResult Run(DataSettings settings, IngestResult published, string? region = null)
    {
        var screened = ScreenedData.Of(settings, published, region);
        var ingested = screened.Ingested;
        var remarks = new Remarks([.. screened.Notes], []);
        var population = Population.Of(settings.Cohorts, ingested);
        var matrices = new ContactMatrices(population, ingested, remarks.Notes).Build(settings.Matrices);
        var leading = settings.Observations.Select(series => ingested.Source(series.Source).Table).FirstOrDefault();
        var dated = leading?.Dated ?? settings.Window.Dated;
        var fitting = leading is null
            ? settings.Window
            : settings.Window.For(screened.ForWindow(leading.Counts()), settings.Observations[0].Period ?? leading.PeriodDays);
        var start = fitting.Start ?? default;
        var builders = settings.Observations.Select(series => new SeriesBuilder(series, ingested, population, start, remarks)).ToList();
        var mobility = settings.Sources
            .Where(source => source.Kind == SourceKind.Mobility).Select(source => ingested.Source(source.Name)).ToList();
        var timed = builders.Select(builder => builder.Source)
            .Concat(settings.Sources.Where(source => source.Kind.IsInput()).Select(source => ingested.Source(source.Name)));
        RequireOneCalendar(timed, isStartDated: settings.Window.Start is null ? dated : settings.Window.Dated);

        var window = builders is [var first, ..]
            ? Window.Of(fitting, start, screened.ForWindow(first.Counts), first.Source.Position)
            : Window.Of(settings.Window);
        var built = builders.ConvertAll(builder => builder.Build(window));
        var cautions = settings.Screening.Enabled ? builders.ConvertAll(builder => builder.CheckPopulation(window, region)) : [];
        List<DataFinding> findings = [.. screened.Findings, .. cautions.OfType<DataFinding>().Distinct()];
        var inputs = mobility.SelectMany(source => MobilityInputs.Of(source, window)).ToDictionary();
        remarks.Warnings.AddRange(mobility.Select(source => MobilityInputs.Warning(source, window)).OfType<string>());
        var covariates = settings.Sources.Where(source => source.Kind == SourceKind.Covariates)
            .SelectMany(source => new CovariateInputs(source, ingested.Source(source.Name), population, window, remarks).Build());
        var allInputs = DistinctInputs(inputs, covariates);
        var lastDays = mobility.ConvertAll(source => MobilityInputs.LastDay(source, window));
        var fitted = new FitData(
            population.Cohorts,
            matrices,
            built.ConvertAll(series => series.Fitted),
            Constants(upTo: window.Day(window.End)),
            allInputs.ToDictionary(input => input.Key, input => input.Value.Until(window.Day(window.End))));
        return new ObserveResult(fitted, window.Start, window.End, built.ConvertAll(series => series.Full))
        {
            Dated = dated,
            Constants = Constants(upTo: int.MaxValue),
            Inputs = inputs,
            Covariates = allInputs.Where(input => !inputs.ContainsKey(input.Key)).ToDictionary(),
            Notes = [.. remarks.Notes.Distinct()],
            Warnings = [.. findings.Select(finding => finding.Message), .. remarks.Warnings.Distinct()],
            Findings = findings,
        };

        Dictionary<string, double[]> Constants(int upTo) => built
            .Select(series => (SeriesSettings.AtStartName(series.Fitted.Name), series.AtStart))
            .Concat(lastDays.Select(last => (last.Name, new double[] { Math.Min(last.Day, upTo) })))
            .Concat(population.MeanAges is { } ages ? [("mean_age", ages)] : [])
            .ToDictionary();
    }

    private static Dictionary<string, InputSeries> DistinctInputs(
        Dictionary<string, InputSeries> mobility, IEnumerable<(string Name, InputSeries Series)> covariates)
    {
        var inputs = new Dictionary<string, InputSeries>(mobility);
        foreach (var (name, series) in covariates)
        {
            if (!inputs.TryAdd(name, series))
            {
                throw new PipelineException("", $"two sources both give formulas the name '{name}'. Rename a source or a column.");
            }
        }

        return inputs;
    }

    /// <summary>Dates and day numbers cannot be set against each other.</summary>
    private static void RequireOneCalendar(IEnumerable<SourceData> sources, bool isStartDated)
    {
        if (sources.FirstOrDefault(source => source.Table.Dated != isStartDated) is { } odd)
        {
            var (has, start) = isStartDated ? ("day numbers", "a date") : ("dates", "a day's number");
            throw new InputException(odd.Position, $"this file has {has}, but the window starts on {start}. "
                + "Write 'window.start' the same way, or give numbered sources a 'day_zero'.");
        }
    }
}
