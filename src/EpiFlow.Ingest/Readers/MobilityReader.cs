using EpiFlow.Ingest.Counts;
using EpiFlow.Ingest.Packing;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Readers;

/// <summary>Reads one place from a Google mobility report. Text is streamed, and only that place's rows are kept.</summary>
internal sealed class MobilityReader(SheetFile file, ReadOptions options, CancellationToken cancellation)
{
    private const int MaxTitleRows = 100;

    private readonly ReadLog _log = new();

    public TidyTable Read()
    {
        using var stream = PackedFiles.Open(file.Path, Limits.StreamedBytes, options.Sheet, cancellation);
        return SheetFile.IsWorkbook(stream, file.Path) ? FromWorkbook() : FromText(stream);
    }

    private TidyTable FromWorkbook()
    {
        var sheets = file.Sheets(options.Sheet).Where(sheet => sheet.Rows.Take(MaxTitleRows).Any(IsHeader)).ToList();
        if (HiddenSheets.PreferVisible(sheets, each => each, options, _log.Warnings) is not [var sheet])
        {
            throw sheets.Count == 0
                ? NoReport()
                : new InputException(file.Path, $"several sheets hold mobility. Choose with {ReadOptions.Name("sheet")}.");
        }

        var rows = sheet.Rows.SkipWhile(row => !IsHeader(row)).ToList();
        var columns = MobilityColumns.Of(rows[0])!;
        var kept = new MobilityRows(file.Path, options.Region, columns);
        rows.ForEach(row => kept.Offer(row));
        return Table(sheet, columns, kept);
    }

    private static bool IsHeader(Cell[] row) => MobilityColumns.Of(row) is not null;

    private TidyTable FromText(Stream stream)
    {
        using var text = file.Records(stream);
        MobilityColumns? columns = null;
        for (var row = 0; columns is null; row++)
        {
            columns = row < MaxTitleRows && text.Read() ? MobilityColumns.Of(text.Cells()) : throw NoReport();
        }

        // A place's rows come together, so once one is passed over the rest are known by their bytes alone.
        var placeColumns = Array.FindAll(columns.Place, column => column >= 0);
        var kept = new MobilityRows(file.Path, options.Region, columns);
        byte[][]? passedOver = null;
        while (text.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if ((passedOver is null || !IsSamePlace(text, placeColumns, passedOver)) && text.Cells() is { Length: > 0 } row)
            {
                passedOver = kept.Offer(row) || text.Separator == ' '
                    ? null
                    : Array.ConvertAll(placeColumns, column => text.Bytes(column).ToArray());
            }
        }

        return Table(text.AsSheet([]), columns, kept);
    }

    private static bool IsSamePlace(DelimitedText text, int[] columns, byte[][] place)
    {
        for (var i = 0; i < columns.Length; i++)
        {
            if (!text.Bytes(columns[i]).SequenceEqual(place[i]))
            {
                return false;
            }
        }

        return true;
    }

    private TidyTable Table(Sheet sheet, MobilityColumns columns, MobilityRows kept)
    {
        var warnings = _log.Warnings;
        var (place, rows) = kept.Choose(warnings);
        if (rows.Find(row => row.Length > columns.Width && NumberText.IsNumber(row.At(columns.Width))) is { } overflowing)
        {
            throw sheet.Error(overflowing[^1], $"there are more values than the {columns.Width} headings. Download the file again.");
        }

        if (sheet.CutShort(rows[^1]) is { } cut)
        {
            throw cut;
        }

        var dates = DateColumn.Read(sheet, rows.ConvertAll(row => row.At(columns.Date)), options, warnings);
        var cells = rows.SelectMany(row => columns.Values.Select(value => Percent(row, value.Column)));
        var numbers = NumberReader.For(sheet, cells, NumberNature.Fractions, options);
        CellWarnings.OfErrors(sheet, cells, _log);
        var days = new SortedDictionary<DateOnly, double?[]>();
        foreach (var (date, row) in dates.Zip(rows))
        {
            double?[] values = [.. columns.Values.Select(value => numbers.Read(Percent(row, value.Column)))];
            if (Array.FindIndex(values, value => value < -100) is >= 0 and var fall)
            {
                var cell = row.At(columns.Values[fall].Column);
                throw sheet.Error(cell, $"{cell.Quoted} is a fall of over 100%, which cannot be. Correct it, or leave the cell blank.");
            }

            if (!days.TryAdd(date, values) && !days[date].SequenceEqual(values))
            {
                throw sheet.Error(
                    row.At(columns.Date), $"{Figures.Text(date)} is given twice for '{place.Path}', with different values. Keep one.");
            }
        }

        WarnOfFractions(sheet, columns, days.Values);
        var frame = DailyFrames.Of([.. columns.Values.Select(value => value.Name)], days);
        _log.NoteCells(sheet, cells);
        _log.Note("Place", $"'{place.Path}', without the places inside it");
        _log.Note("Units", "percentage changes from the baseline");
        _log.Note(
            "Periods", $"{Figures.Count(days.Count, "day")}, from {Figures.Text(days.Keys.First())} to {Figures.Text(days.Keys.Last())}");
        return new TidyTable(frame) { Origin = place.Path, PeriodDays = 1, Explanation = _log.Explanation, Warnings = [.. warnings] };
    }

    /// <summary>Percentages that lost their format are a hundred times too small, and nothing else shows it.</summary>
    private void WarnOfFractions(Sheet sheet, MobilityColumns columns, IEnumerable<double?[]> days)
    {
        foreach (var (index, category) in columns.Values.Index())
        {
            var changes = days.Select(day => day[index]).OfType<double>().ToList();
            if (changes.TrueForAll(change => Math.Abs(change) <= 1) && !changes.TrueForAll(double.IsInteger))
            {
                _log.Warn(sheet.Position, $"no change in {category.Name} exceeds 1, so these may be fractions and not percentages. "
                    + "A fall of 40% must be written as -40 or -40%.");
            }
        }
    }

    /// <summary>A cell as a number of percent: -40 from the text "-40%", or from a workbook's -0.4 that is shown as -40%.</summary>
    private static Cell Percent(Cell[] row, int column) => row.At(column) switch
    {
        { Trait: CellTrait.Percent } cell when NumberText.Read(cell) is { } share =>
            cell with { Text = Figures.Text(Math.Round(100 * share, 10)) },
        var cell => cell with { Text = cell.Text.TrimEnd('%', ' ') },
    };

    private InputException NoReport() =>
        new(file.Path, "found no mobility report, whose header has 'date' and columns such as 'workplaces_percent_change_from_baseline'.")
        {
            TableAbsent = true,
        };
}
