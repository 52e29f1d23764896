using EpiFlow.Ingest.Choosing;
using EpiFlow.Ingest.Counts;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using Microsoft.Data.Analysis;

namespace EpiFlow.Ingest.Readers;

/// <summary>Reads deaths, cases, populations and any other counts: finds the tables, chooses one, arranges it and checks it.</summary>
internal sealed class CountReader(string path, SourceKind kind, ReadOptions options)
{
    private readonly ReadLog _log = new();
    private string? _cause;

    public TidyTable Read(IReadOnlyList<Sheet> sheets)
    {
        try
        {
            var layouts = sheets.SelectMany(sheet => Layout.On(sheet, kind, options)).ToList();
            return Read(Choose(layouts, [.. layouts.SelectMany(layout => TableSplitter.Of(layout, kind, options))]));
        }
        catch (InputException error) when (error.TableAbsent && FirstUncalculated(sheets) is { } cause)
        {
            // Dates that are all formulas without results leave no table to be found.
            throw new InputException(error.Position, $"{error.Problem}\n{cause.Message}")
            {
                TableAbsent = true,
                LastDateSeen = error.LastDateSeen,
            };
        }
    }

    /// <summary>Chooses among tables that were found already, as when many regions are read from one file.</summary>
    public IReadOnlyList<Candidate> Choose(List<Layout> layouts, List<Candidate> candidates)
    {
        var chooser = new Chooser(path, layouts, kind, options, _log);
        var chosen = chooser.Choose(candidates);
        _cause = chooser.Cause;
        return chosen;
    }

    public TidyTable Read(IReadOnlyList<Candidate> chosen)
    {
        var first = chosen[0];
        var cumulative = options.Cumulative ?? (kind != SourceKind.Population && first.Says(Vocabulary.Cumulative));
        var table = new SeriesChecks(first.Sheet.Position, kind, options, _log).Apply(Tabulate(chosen, cumulative), cumulative);
        NoteResult(table, first);
        var described = new TidyTable(new DataFrame())
        {
            Origin = string.Join(" plus ", chosen.Select(candidate => candidate.Origin)),
            Basis = kind.IsOfDeaths() ? first.Basis : null,
            Cause = _cause,
            WasCumulative = cumulative,
            Explanation = _log.Explanation,
            Warnings = [.. _log.Warnings.Distinct()],
        };
        return described.With(table, kind);
    }

    private static InputException? FirstUncalculated(IEnumerable<Sheet> sheets) => (
        from sheet in sheets
        from row in sheet.Rows
        from cell in row
        where cell.Trait == CellTrait.Uncalculated
        select sheet.Error(cell, "")).FirstOrDefault();

    private CountTable Tabulate(IReadOnlyList<Candidate> chosen, bool cumulative)
    {
        var sheet = chosen[0].Sheet;
        var layout = chosen[0].Layout;
        chosen.ToList().ForEach(NotePosition);
        var cells = chosen.SelectMany(candidate => new CountCells(candidate, kind, options, _log).Read()).ToList();
        var mayBeNames = options.Columns.Cohort is not null || options.Columns.Value.Count > 1
            || (options.Columns.Age is null && Vocabulary.Cohort.IsMatch(layout.Group?.Key ?? ""));
        var grouping = new Grouping(sheet, cells.Select(cell => cell.Label), mayBeNames, _log);
        if (!cells.Any(cell => cell.Value is not null && grouping.Of(cell.Label).Group >= 0))
        {
            throw new InputException(path, $"the table at {chosen[0].Origin} has no counts yet.") { TableAbsent = true };
        }

        foreach (var warning in options.AbsentIsZero ? [] : chosen.Select(TruncationCheck.Of).OfType<string>())
        {
            _log.Warnings.Add(warning);
        }

        if (cells.Where(cell => grouping.Of(cell.Label).Group == Grouping.Unknown).Sum(cell => cell.Value) is > 0 and var unknown)
        {
            _log.LeftOut(sheet.Position, $"{Figures.Text(unknown)} of unknown age were left out");
        }

        return layout.Time is { } time
            ? new PeriodTables(layout.Panel, time, kind, options, _log).Of(cells, grouping, cumulative)
            : Tabulation.Of(
                cells, grouping, new CountTable([], PeriodDays: 0, []), options.AbsentIsZero ? AbsentRows.Zero : AbsentRows.Error);
    }

    private void NotePosition(Candidate candidate)
    {
        _log.NoteCells(candidate.Sheet, candidate.Block.Fields.SelectMany(_ => candidate.Entries, (field, entry) => field.Cells[entry]));
        if (candidate.Layout.Panel.Title.Length > 0)
        {
            _log.Note("Title", candidate.Layout.Panel.Title.Split(" | ").MaxBy(line => line.Length)!.TrimEnd('.'));
        }

        if (candidate.OwnLabels.Any())
        {
            _log.Note("Labels", Labels.List(candidate.OwnLabels));
        }

        if (candidate.Layout.Entries.Count - candidate.Entries.Count is > 0 and var others)
        {
            _log.Note("Left out", $"{Figures.Count(others, "entry", "entries")} with other labels");
        }
    }

    private void NoteResult(CountTable table, Candidate candidate)
    {
        if (kind.IsOfDeaths())
        {
            _log.Note("Basis", candidate.Basis is { } basis ? Figures.Word(basis) : "not stated");
        }

        if (table.PeriodDays > 0)
        {
            _log.Note("Periods", $"{table.Periods.Count} of {Figures.Count(table.PeriodDays, "day")}, "
                + $"ending from {table.Text(table.Periods[0].End)} to {table.Text(table.Periods[^1].End)}");
        }

        _log.Note("Groups", Labels.List(table.Groups.Select(group => group.Name)));
        if (options.AbsentIsZero)
        {
            _log.Note("Absent rows", "read as zero");
        }
    }
}
