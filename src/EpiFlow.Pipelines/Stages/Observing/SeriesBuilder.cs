using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Models.Observations;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Screening;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>Makes one series of observations from its source.</summary>
internal sealed class SeriesBuilder(SeriesSettings settings, IngestResult ingested, Population population, DateOnly start, Remarks remarks)
{
    private readonly SeriesRows _rows = SeriesRows.Of(ingested.Source(settings.Source), population, remarks);

    public SourceData Source { get; } = ingested.Source(settings.Source);

    /// <summary>The counts by row, over periods of the length that is observed.</summary>
    public CountTable Counts => field ??= InPeriods(_rows.Counts, settings.Period ?? _rows.Counts.PeriodDays, start, Source);

    public (ObservedSeries Fitted, DatedSeries Full, double[] AtStart) Build(Window window)
    {
        CheckUnits();
        var counts = settings.Subtract is { } subtraction ? Subtract(subtraction, window) : Counts;
        var recent = new RecentPeriods(settings, Source, remarks).Assess();
        var inside = counts.Periods.Where(period => window.Holds(period.End, counts.PeriodDays))
            .Select(period => IsLeftOut(period) ? period with { Values = new double?[period.Values.Length] } : period).ToList();
        if (inside.All(period => period.IsEmpty))
        {
            throw new InputException(
                Source.Position, $"the series '{settings.Name}' has no counts in the window, {counts.Text(window.Start)} to "
                + $"{counts.Text(window.End)}. Add data, move the window, or remove the series.");
        }

        if (window.Day(inside[^1].End) + (2 * counts.PeriodDays) <= window.Day(window.End))
        {
            remarks.Warnings.Add($"{Source.Position}: the data end on {counts.Text(inside[^1].End)}, well before the window does.");
        }

        var labels = counts.Groups.Select(group => group.Name).ToList();
        var filter = labels.Zip(_rows.Cohorts, (label, cohorts) => FilterRow.Sum(label, settings.Classes, cohorts)).ToList();
        var first = window.Day(inside[0].End) - counts.PeriodDays;
        var fitted = new ObservedSeries(
            settings.Name, settings.Kind, filter, first, counts.PeriodDays, inside.ConvertAll(period => period.Values))
        {
            From = settings.From,
            Per = settings.Per,
            Completeness = inside.Any(period => recent.GetValueOrDefault(period.End) is not null)
                ? inside.ConvertAll(period => recent.GetValueOrDefault(period.End) ?? new(1, 0))
                : [],

            // A holiday moves registrations to the next period, but not the day on which anything occurred.
            Holidays = Source.Table.Basis == Basis.Occurrences ? [] : [.. settings.Holidays.Select(day => (double)window.Day(day))],
            Position = settings.Position,
        };
        var periods = counts.Periods.Select(period => new DatedPeriod(
            period.End, period.Values, window.Holds(period.End, counts.PeriodDays) && !IsLeftOut(period),
            recent.GetValueOrDefault(period.End, new(1, 0))?.Share));
        return (fitted, new DatedSeries(settings.Name, settings.Label, labels, [.. periods]), AtStart(counts));

        bool IsLeftOut(PeriodCounts period) => recent.TryGetValue(period.End, out var completeness) && completeness is null;
    }

    /// <summary>A caution if the counts in the window are hard to believe of so few people.</summary>
    /// <exception cref="InputException">They are impossible.</exception>
    public DataFinding? CheckPopulation(Window window, string? region)
    {
        var inside = Counts with { Periods = [.. Counts.Periods.Where(period => window.Holds(period.End, Counts.PeriodDays))] };
        var people = _rows.Cohorts.Select(cohorts => cohorts.Sum(cohort => population.Cohorts[cohort].Population)).ToList();
        return settings.Per is null ? PopulationScreen.Check(Source, settings.Kind, inside, people, region) : null;
    }

    private void CheckUnits()
    {
        if (settings.Per is not null && Source.Table.Counts().Groups.Count > 1)
        {
            throw new InputException(
                Source.Position, $"'{settings.Name}' has a rate for each of several groups, and rates cannot be added up. "
                + "Choose one with 'filters', and give any other a source and a series of its own.");
        }

        // The readers of deaths and cases have already warned of fractions.
        var values = Counts.Periods.SelectMany(period => period.Values).OfType<double>().Where(value => value != 0).ToList();
        if (settings.Per is null && Source.Kind == SourceSettings.Word(SourceKind.Counts)
            && values.Count(value => !double.IsInteger(value)) > values.Count / 2)
        {
            remarks.Warnings.Add($"{Source.Position}: most values of '{settings.Name}' are not whole numbers, but are taken as people. "
                + $"If they are a rate or a percentage, set 'observations.{settings.Name}.per', such as 100000 or 100.");
        }
    }

    private CountTable InPeriods(CountTable counts, int days, DateOnly anchor, SourceData source)
    {
        if (settings.Kind == SeriesKind.Level && source.Table.WasCumulative)
        {
            throw new InputException(
                source.Position, $"running totals were turned into counts per period, but '{settings.Name}' is a level. "
                + $"Set 'cumulative: false' for the source '{source.Name}'.");
        }

        if (days % counts.PeriodDays != 0)
        {
            throw new InputException(
                source.Position, $"periods of {counts.PeriodDays} days cannot make up the {days} days of '{settings.Name}'.");
        }

        return days == counts.PeriodDays
            ? counts
            : settings.Kind == SeriesKind.Level ? counts.Thin(days, anchor) : counts.Lengthen(days, anchor);
    }

    /// <summary>A row of several cohorts is shared by population, and a rate becomes people. That is only a starting state.</summary>
    private double[] AtStart(CountTable counts)
    {
        var values = new double[population.Cohorts.Count];
        var known = counts.Ending(start)?.Values ?? [];
        foreach (var (value, cohorts) in known.Zip(_rows.Cohorts))
        {
            var people = cohorts.Sum(cohort => population.Cohorts[cohort].Population);
            var count = (value ?? 0) * (people / settings.Per ?? 1);
            Array.ForEach(cohorts, cohort => values[cohort] = count * (population.Cohorts[cohort].Population / people));
        }

        if (known.Contains(null))
        {
            remarks.Notes.Add(
                $"Some counts of '{settings.Name}' on {counts.Text(start)} are missing; '{settings.Name}_at_start' has 0 for them.");
        }

        return values;
    }

    private CountTable Subtract(Subtraction subtraction, Window window)
    {
        var source = ingested.Source(subtraction.Source);
        var cohort = population.Cohorts.Select(each => each.Name).ToList().IndexOf(subtraction.From);
        var row = _rows.Cohorts.ToList().FindIndex(cohorts => cohorts.Contains(cohort));
        var amounts = InPeriods(source.Table.Counts(), Counts.PeriodDays, Counts.Periods is [var first, ..] ? first.End : start, source);
        if (row < 0 || !Counts.Periods.Any(period => amounts.Ending(period.End) is not null))
        {
            throw new InputException(
                source.Position, $"it cannot be subtracted: {Source.Position} has no counts for {subtraction.From} on its dates.");
        }

        remarks.Notes.Add($"'{source.Name}' was subtracted from {Counts.Groups[row].Name} of '{settings.Name}'.");
        if (source.Table.Basis is { } basis && Source.Table.Basis is { } own && basis != own)
        {
            remarks.Warnings.Add($"{source.Position}: its {basis.ToString().ToLowerInvariant()} are subtracted from "
                + $"{own.ToString().ToLowerInvariant()}, which date the same deaths differently.");
        }

        return new Deduction(amounts, source.Position, window, remarks).From(Counts, row, settings.Name);
    }
}
