using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>Turns tidy tables into cohorts, contact matrices, inputs and the observations of a window.</summary>
internal static class ObserveStage
{
    /// <summary>Raised whenever the same tables and settings would give another result.</summary>
    public const int Version = 2;

    public static ObserveResult Run(DataSettings settings, IngestResult ingested)
    {
        var remarks = new Remarks([], []);
        var population = Population.Of(settings.Cohorts, ingested);
        var matrices = new ContactMatrices(population, ingested, remarks.Notes).Build(settings.Matrices);
        var leading = settings.Observations.Select(series => ingested.Source(series.Source).Table).FirstOrDefault();
        var dated = leading?.Dated ?? settings.Window.Dated;
        var start = settings.Window.Start ?? (leading is null ? default : leading.Counts().Periods[0].End);
        var builders = settings.Observations.Select(series => new SeriesBuilder(series, ingested, population, start, remarks)).ToList();
        var mobility = settings.Sources
            .Where(source => source.Kind == SourceKind.Mobility).Select(source => ingested.Source(source.Name)).ToList();
        var timed = builders.Select(builder => builder.Source).Concat(mobility);
        RequireOneCalendar(timed, isStartDated: settings.Window.Start is null ? dated : settings.Window.Dated);

        var window = builders is [var first, ..]
            ? Window.Of(settings.Window, start, first.Counts, first.Source.Position)
            : Window.Of(settings.Window);
        var built = builders.ConvertAll(builder => builder.Build(window));
        var inputs = mobility.SelectMany(source => MobilityInputs.Of(source, window)).ToDictionary();
        remarks.Warnings.AddRange(mobility.Select(source => MobilityInputs.Warning(source, window)).OfType<string>());
        var lastDays = mobility.ConvertAll(source => MobilityInputs.LastDay(source, window));
        var fitted = new FitData(
            population.Cohorts,
            matrices,
            built.ConvertAll(series => series.Fitted),
            Constants(upTo: window.Day(window.End)),
            inputs.ToDictionary(input => input.Key, input => MobilityInputs.Inside(input.Value, window)));
        return new ObserveResult(fitted, window.Start, window.End, built.ConvertAll(series => series.Full))
        {
            Dated = dated,
            Constants = Constants(upTo: int.MaxValue),
            Inputs = inputs,
            Notes = [.. remarks.Notes.Distinct()],
            Warnings = [.. remarks.Warnings.Distinct()],
        };

        Dictionary<string, double[]> Constants(int upTo) => built
            .Select(series => (SeriesSettings.AtStartName(series.Fitted.Name), series.AtStart))
            .Concat(lastDays.Select(last => (last.Name, new double[] { Math.Min(last.Day, upTo) })))
            .Concat(population.MeanAges is { } ages ? [("mean_age", ages)] : [])
            .ToDictionary();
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
