using System.Runtime.InteropServices;
using EpiFlow.Ingest.Counts;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>
/// Reads a long table, with a row for each period and place and perhaps for each <c>as_of</c> date, in one pass. A fault in the rows
/// of one place is kept as that place's problem, so that the others can still be used.
/// </summary>
internal sealed class LongReader
{
    private readonly ReadLog _log = new();
    private readonly List<LongRow> _buffer = [];
    private readonly SourceKind _kind;
    private readonly ReadOptions _options;
    private readonly RecordFile _file;
    private readonly LongColumns _columns;
    private readonly LongRows _rows;

    private LongReader(RecordFile file, SeriesRequest request)
    {
        _file = file;
        _kind = request.Kind;
        _options = request.Options;
        _columns = new LongColumns(file.Sample, _kind, _options);
        _rows = new LongRows(_columns, request);
    }

    private Sheet Sheet => _columns.Sheet;

    /// <summary>
    /// For each of some series, such as two targets of one file, its vintages with the oldest first. There is just one if the file has
    /// no column of <c>as_of</c> dates.
    /// </summary>
    public static List<IReadOnlyList<SourceVintage>> Read(
        RecordFile file, IEnumerable<SeriesRequest> requests, CancellationToken cancellation)
    {
        var readers = requests.Select(request => new LongReader(file, request)).ToList();
        using (var row = file.Below(readers.Max(reader => reader._columns.Header.Fields[0].Heading.Row)))
        {
            while (row.Read())
            {
                cancellation.ThrowIfCancellationRequested();
                foreach (var reader in readers)
                {
                    reader._rows.Read(row);
                }
            }
        }

        return readers.ConvertAll<IReadOnlyList<SourceVintage>>(reader => reader.Assemble(cancellation));
    }

    private List<SourceVintage> Assemble(CancellationToken cancellation)
    {
        if (!_rows.Counts.Series.Any())
        {
            throw _rows.Filter.NothingKept();
        }

        var periods = new LongPeriods(_columns, _rows.Times, _options, _log);
        var labels = new LongLabels(_columns, _rows, _options, _log);
        var values = new LongValues(Sheet, _rows.Values, _kind, _options);
        var issued = IssueDates();
        var vintages = _rows.Counts.Series.GroupBy(series => issued[series.Vintage]).OrderBy(vintage => vintage.Key).ToList();

        var steps = new PeriodSteps(periods.Days);
        var days = _options.Period
            ?? PeriodTables.Days(periods.Time, steps.Commonest(_rows.Counts.Series.Reverse().Select(series => RowsOf([series]))));
        var shape = new CountTable(labels.Groups, days, []) { Dated = periods.Time.IsDated(_options) };
        var packer = new SeriesPacker(shape, periods, labels, values, new RepeatedRows(_file, _columns));
        var finisher = new SeriesFinisher(_columns, periods, shape, _kind, _options, _log);
        var totals = new SummedTotals(_columns, _rows, periods, labels, values, _options);
        Explain(labels);
        var description = TidyTable.Empty with
        {
            Origin = $"the column {Labels.List(_columns.Counts.Fields.Select(field => field.Heading.Text))}",
            Basis = _kind.IsOfDeaths() ? _options.Basis : null,
            Cause = !_kind.IsOfDeaths() ? null : _options.AllCauses ? "all causes" : _options.Cause,
            PeriodDays = finisher.PeriodDays,
            Dated = shape.Dated,
            WasCumulative = finisher.IsCumulative,
            Explanation = _log.Explanation,
        };
        var shared = description with { Warnings = [.. _log.Warnings.Prepend(_file.Garbled).OfType<string>().Distinct()] };
        return vintages.ConvertAll(vintage =>
        {
            cancellation.ThrowIfCancellationRequested();
            var grid = steps.Grid(vintage.Select(series => RowsOf([series])), days, _options.AbsentIsZero);
            var regions = new OrderedDictionary<string, RegionCounts>();
            foreach (var place in vintage.OrderBy(series => series.Place).GroupBy(series => PlaceLabel(series, 0) ?? SourceVintage.Whole))
            {
                regions[place.Key] = ReadRegion(place, grid) with { Name = PlaceLabel(place.Last(), 1) };
            }

            return new SourceVintage(Sheet.Path, LeaveOutUnnamed(regions, shared), regions) { Issued = vintage.Key };
        });

        RegionCounts ReadRegion(IEnumerable<SeriesKey> series, PeriodGrid grid)
        {
            try
            {
                var rows = RowsOf(series);
                var log = new ReadLog();
                totals.RemoveFrom(rows, log);
                var own = log.Warnings.Count == 0 ? description : description with { Warnings = [.. log.Warnings] };
                return packer.Pack(CollectionsMarshal.AsSpan(rows), grid) is { } counts
                    ? finisher.Finish(counts, own)
                    : new RegionCounts(own, null);
            }
            catch (InputException problem)
            {
                return new RegionCounts(description, null) { Problem = problem };
            }
        }
    }

    private void Explain(LongLabels labels)
    {
        _log.Note("Columns", $"periods from {Labels.List(_columns.TimeFields.Select(field => field.Heading.Text))}, "
            + $"counts from {Labels.List(_columns.Counts.Fields.Select(field => field.Heading.Text))}"
            + (_columns.Place is { } place ? $", places from {place.Heading.Quoted}" : ""));
        if (_options.Region is { } region && _columns.RegionLabels.Count == 0)
        {
            _log.Warn(Sheet.Position, $"no column of places was found, so every row was taken to be of '{region}'.");
        }

        _log.Note("Groups", Labels.List(labels.Groups.Select(group => group.Name)));
        _log.Note("Absent rows", _options.AbsentIsZero ? "read as zero" : "read as missing");
        if (_columns.Issued is { } issued)
        {
            _log.Note("Vintages", $"by the dates in {issued.Heading.Quoted}");
        }
    }

    /// <summary>A blank place may be a total, an unknown or a merged cell, and is not guessed at.</summary>
    private TidyTable LeaveOutUnnamed(OrderedDictionary<string, RegionCounts> regions, TidyTable description)
    {
        if (_columns.Place is null || _options.Region is not null || !regions.Remove(SourceVintage.Whole))
        {
            return description;
        }

        var blank = _rows.Places.Values.First(cells => cells[0].IsBlank)[0];
        var warning = $"{Sheet.PlaceOf(blank)}: rows such as this one have no place, and were left out. Name the place in every row.";
        return description with { Warnings = [.. description.Warnings, warning] };
    }

    private string? PlaceLabel(SeriesKey series, int column) =>
        _rows.Places.Values[series.Place].ElementAtOrDefault(column).Text is { Length: > 0 } text ? text : null;

    private DateOnly?[] IssueDates() => _columns.Issued is null
        ? [null]
        : [.. DateColumn.Read(Sheet, [.. _rows.Vintages.Values.Select(cells => cells[0])], _options, _log.Warnings).Cast<DateOnly?>()];

    /// <summary>The rows of a place, which may be spelt in several ways. The list is reused by the next call.</summary>
    private List<LongRow> RowsOf(IEnumerable<SeriesKey> series)
    {
        _buffer.Clear();
        foreach (var key in series)
        {
            _rows.Counts.CopyTo(key, _buffer);
        }

        return _buffer;
    }
}
