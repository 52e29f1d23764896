using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Readers;

/// <summary>Reads one place from a Google mobility report. Text is streamed, and only that place's rows are kept.</summary>
internal sealed class MobilityReader(string path, ReadOptions options, CancellationToken cancellation)
{
    private const int MostTitleRows = 100;
    private const int MostKept = 200_000;
    private const int MostNamed = 20_000;

    private readonly Dictionary<string, (MobilityPlace Place, List<Cell[]> Rows)> _kept = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _named = [];
    private int _keptRows;

    public TidyTable Read()
    {
        using var stream = InputFiles.Open(path, Limits.StreamedBytes);
        if (!SheetFile.IsWorkbook(stream, path))
        {
            return Stream(stream);
        }

        var sheets = SheetFile.Load(path, options.Sheet, cancellation).Where(sheet => sheet.Rows.Take(MostTitleRows).Any(IsHeader))
            .ToList();
        if (sheets is not [var sheet])
        {
            throw sheets.Count == 0
                ? NoReport()
                : new InputException(path, $"several sheets hold mobility. Choose with {ReadOptions.Name("sheet")}.");
        }

        var rows = sheet.Rows.SkipWhile(row => !IsHeader(row)).ToList();
        var columns = MobilityColumns.Of(rows[0])!;
        rows.ForEach(row => Offer(row, columns));
        return Table(sheet, columns);
    }

    private static bool IsHeader(Cell[] row) => MobilityColumns.Of(row) is not null;

    private TidyTable Stream(Stream stream)
    {
        using var text = new DelimitedText(stream, path);
        MobilityColumns? columns = null;
        for (var row = 0; columns is null; row++)
        {
            columns = row < MostTitleRows && text.Read() ? MobilityColumns.Of(text.Cells()) : throw NoReport();
        }

        // A place's rows come together, so once one is passed over the rest are known by their bytes alone.
        var placeColumns = Array.FindAll(columns.Place, column => column >= 0);
        byte[][]? passedOver = null;
        while (text.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if ((passedOver is null || !IsSamePlace(text, placeColumns, passedOver)) && text.Cells() is { Length: > 0 } row)
            {
                passedOver = Offer(row, columns) || text.Separator == ' '
                    ? null
                    : Array.ConvertAll(placeColumns, column => text.Bytes(column).ToArray());
            }
        }

        return Table(new Sheet(path, null, []) { Separator = text.Separator, UnfinishedLine = text.UnfinishedLine }, columns);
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

    /// <summary>Keeps a row if its place may be the one wanted, and returns false if no row of that place can be.</summary>
    private bool Offer(Cell[] row, MobilityColumns columns)
    {
        var place = columns.PlaceOf(row);
        var date = row.At(columns.Date);
        if (DateText.Any(date) is null && !columns.Values.Any(value => NumberText.IsNumber(row.At(value.Column))))
        {
            return true;
        }

        if (_named.Count < MostNamed)
        {
            _named.Add(place.Path);
        }

        var isWanted = options.Region is { } region && columns.Place.Any(column => column >= 0)
            ? place.IsCalled(region)
            : _kept.ContainsKey(place.Path) || _kept.Count < 2
                || (place.IsCountry && _kept.Values.Count(other => other.Place.IsCountry) < 2);
        if (isWanted)
        {
            _kept.TryAdd(place.Path, (place, []));
            _kept[place.Path].Rows.Add(
                ++_keptRows <= MostKept ? row : throw new InputException(path, $"more than {MostKept} rows are of that region."));
        }

        return isWanted;
    }

    private TidyTable Table(Sheet sheet, MobilityColumns columns)
    {
        var warnings = new List<string>();
        var (place, rows) = Choose(warnings);
        if (rows.Find(row => row.Length > columns.Width && NumberText.IsNumber(row.At(columns.Width))) is { } overflowing)
        {
            throw sheet.Error(overflowing[^1], $"there are more values than the {columns.Width} headings. Download the file again.");
        }

        if (sheet.CutShort(rows[^1]) is { } cut)
        {
            throw cut;
        }

        var dates = DateColumn.Read(sheet, rows.ConvertAll(row => row.At(columns.Date)), options, warnings);
        var numbers = NumberReader.For(
            sheet, rows.SelectMany(row => columns.Values.Select(value => Percent(row, value.Column))), NumberNature.Fractions, options);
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

        var frame = DailyFrames.Of([.. columns.Values.Select(value => value.Name)], days);
        return new TidyTable(frame) { Origin = place.Path, PeriodDays = 1, Warnings = warnings };
    }

    private static Cell Percent(Cell[] row, int column) => row.At(column) with { Text = row.At(column).Text.TrimEnd('%', ' ') };

    /// <summary>A country outranks a region of the same name, and a region its districts.</summary>
    private (MobilityPlace Place, List<Cell[]> Rows) Choose(List<string> warnings)
    {
        var widest = _kept.Values.GroupBy(entry => entry.Place.Path.Count(letter => letter == '/')).MinBy(level => level.Key)?.ToList()
            ?? [];
        if (widest is [var only] && (options.Region is not null || only.Place.IsCountry || _named.Count == 1))
        {
            if (options.Region is not null && _kept.Count > 1)
            {
                warnings.Add(
                    $"{path}: '{options.Region}' was taken to be '{only.Place.Path}'. "
                        + $"It could also be {Labels.List(_kept.Keys.Except([only.Place.Path]))}.");
            }

            return only;
        }

        var known = Labels.List(_kept.Count > 0 && options.Region is not null ? _kept.Keys : _named.OrderBy(name => name.Contains('/')),
            options.Region ?? "");
        throw new InputException(path, _named.Count == 0 ? "the report has no rows. Download it again."
            : _kept.Count == 0 ? $"there is no region '{options.Region}'. Use a name or code as the file gives it; it has {known}."
            : $"there are several places to choose from. Set {ReadOptions.Name("region")} to one of {known}.");
    }

    private InputException NoReport() =>
        new(path, "found no mobility report, "
            + "whose header has 'date' and columns such as 'workplaces_percent_change_from_baseline'.")
        { TableAbsent = true };
}
