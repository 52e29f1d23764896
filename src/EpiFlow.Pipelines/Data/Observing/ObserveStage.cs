using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Data.Ingesting;
using EpiFlow.Pipelines.Data.Settings;

namespace EpiFlow.Pipelines.Data.Observing;

/// <summary>Turns tidy tables into cohorts, contact matrices, inputs and the observations of a window.</summary>
internal static class ObserveStage
{
    /// <summary>Raised whenever the same tables and settings would give another result.</summary>
    public const int Version = 2;

    /// <summary>Mobility that ends more than this many days before the window does draws a warning.</summary>
    private const int StaleDays = 7;

    public static ObserveResult Run(DataSettings settings, IngestResult ingested)
    {
        var remarks = new Remarks([], []);
        var population = Population.Of(settings.Cohorts, ingested);
        var matrices = new ContactMatrices(population, ingested, remarks.Notes).Build(settings.Matrices);
        var leading = settings.Observations.Select(series => ingested.Source(series.Source).Table).FirstOrDefault();
        var dated = leading?.Dated ?? settings.Window.Dated;
        var start = settings.Window.Start ?? (leading is null ? default : leading.Counts().Periods[0].End);
        var builders = settings.Observations.Select(series => new SeriesBuilder(series, ingested, population, start, remarks)).ToList();
        var mobility = settings.Sources.Where(source => source.Kind == SourceKind.Mobility).Select(source => ingested.Source(source.Name))
            .ToList();
        var isStartDated = settings.Window.Start is null ? dated : settings.Window.Dated;
        if (builders.Select(builder => builder.Source).Concat(mobility)
            .FirstOrDefault(source => source.Table.Dated != isStartDated) is { } odd)
        {
            throw new InputException(odd.Place, $"this file has {(isStartDated ? "day numbers" : "dates")}, but the window starts on "
                + $"{(isStartDated ? "a date" : "a day's number")}. Write 'window.start' the same way, "
                + $"or give numbered sources a 'day_zero'.");
        }

        var window = builders is [var first, ..]
            ? Window.Of(settings.Window, start, first.Counts, first.Source.Place)
            : Window.Of(settings.Window);
        var built = builders.ConvertAll(builder => builder.Build(window));
        var inputs = mobility.SelectMany(source => MobilityInputs.Of(source, window)).ToDictionary();
        remarks.Warnings.AddRange(mobility.Where(source => !(source.LastDate >= window.End.AddDays(-StaleDays))).Select(source =>
            source.LastDate is { } last
                ? $"{source.Place}: the data end on {Figures.Text(last)}, well before the window does, and are held level from then."
                : $"{source.Place}: there are no data yet, so mobility is held at its baseline."));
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

        Dictionary<string, double[]> Constants(int upTo) => built.Select(series => ($"{series.Fitted.Name}_at_start", series.AtStart))
            .Concat(lastDays.Select(last => (last.Name, new double[] { Math.Min(last.Day, upTo) })))
            .Concat(population.MeanAges is { } ages ? [("mean_age", ages)] : [])
            .ToDictionary();
    }
}
