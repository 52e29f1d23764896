using EpiFlow.Ingest;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Values;
using EpiFlow.Models.Definition;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;
using Microsoft.Data.Analysis;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>Turns each measure of a source of covariates into the input <c>&lt;source&gt;_&lt;column&gt;</c>.</summary>
internal sealed class CovariateInputs(SourceSettings settings, SourceData source, Population population, Window window, Remarks remarks)
{
    private readonly CovariateSettings _shape = settings.Covariates!;

    public IEnumerable<(string Name, InputSeries Series)> Build() =>
        from column in source.Table.Frame.Columns.Skip(1)
        group column by column.Name.Split('[')[0] into measure
        select ($"{source.Name}_{measure.Key}", ByCohort(measure.Key, [.. measure]));

    private InputSeries ByCohort(string name, DataFrameColumn[] columns) => columns is [var only] && only.Name == name
        ? Daily(only)
        : InputSeries.OfCohorts([.. population.Cohorts.Select((_, cohort) => Daily(ColumnOf(cohort, name, columns)))]);

    /// <summary>The column under the cohort's own name, or else the narrowest age band that holds all its ages.</summary>
    private DataFrameColumn ColumnOf(int cohort, string name, DataFrameColumn[] columns)
    {
        var wanted = population.Cohorts[cohort].Name;
        var holding =
            from column in columns
            let label = AgeText.Read(Label(column))
            where label is { Form: AgeForm.Band } && population.Ages is { } ages && label.Band.Contains(ages[cohort])
            orderby label.Band.End - label.Band.From
            select column;
        return columns.FirstOrDefault(column => Labels.Same(Label(column), wanted))
            ?? holding.FirstOrDefault()
            ?? throw new InputException(
                source.Position, $"'{name}' has no values for the cohort {wanted}, only for {Labels.List(columns.Select(Label))}. "
                + "Give it values under the cohort's name, or for an age band that holds the whole cohort.");

        string Label(DataFrameColumn column) => column.Name[name.Length..].Trim('[', ']', ' ');
    }

    private InputSeries Daily(DataFrameColumn column)
    {
        var known = DailyValues.Known(source.Table, column, window);
        if (known.Count == 0)
        {
            throw new InputException(source.Position, $"'{column.Name}' has no values by the date of the run. Add some, "
                + "choose other columns with 'columns.value', or set 'known_ahead' if its later values were known then.");
        }

        var longestGap = known.Zip(known.Skip(1), (before, after) => after.Day - before.Day).DefaultIfEmpty(1).Max();
        var isStepwise = _shape.Interpolation == Interpolation.Step;
        var mark = isStepwise ? settings.Options.DatesMark : null;
        if (isStepwise && mark is null && longestGap > 1)
        {
            throw new InputException(
                source.Position, $"'{column.Name}' has up to {longestGap} days between values. Say what holds between them: "
                + "'dates_mark: start' if a value holds from its date on, 'dates_mark: end' if it holds up to its date, "
                + "or 'interpolate: linear'.");
        }

        // A value that holds from its date is meant to go on, and one that holds up to its date covers the gap before it.
        if (known[0].Day > (mark == DateMark.End ? longestGap : 1))
        {
            remarks.Warnings.Add($"{source.Position}: '{column.Name}' starts on day {known[0].Day} of the window, "
                + "and its first value stands for the days before.");
        }

        if (mark != DateMark.Start && known[^1].Day < window.Day(window.End))
        {
            remarks.Warnings.Add($"{source.Position}: '{column.Name}' ends on day {known[^1].Day}, before the window does, "
                + "and is held level from then.");
        }

        var days = DailyValues.Fill(known, (before, after, share) => mark switch
        {
            DateMark.Start => before,
            DateMark.End => after,
            _ => double.Lerp(before, after, share),
        });
        return new InputSeries(known[0].Day, DailyValues.Smooth(days, _shape.SmoothingDays)) { IsStepwise = isStepwise };
    }
}
