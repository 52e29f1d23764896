using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>Reads a contact matrix that has a row for each pair of ages, perhaps among those of other countries and settings.</summary>
internal sealed class LongMatrix
{
    private const int MaxTitleRows = 20;

    private readonly Sheet _sheet;
    private readonly List<Field> _fields;
    private readonly List<Field> _ages;

    private LongMatrix(Sheet sheet, List<Field> fields, List<Field> ages)
    {
        _sheet = sheet;
        _fields = fields;
        _ages = ages;
    }

    public static bool IsOn(Sheet sheet) => Find(sheet) is not null;

    /// <summary>The matrix as a square with a row for each group of participants; null if the sheet has no such table.</summary>
    public static MatrixCells? On(Sheet sheet, ReadOptions options, ReadLog log) => Find(sheet)?.Read(options, log);

    /// <summary>
    /// The header is the row above the first with a number, and exactly two of its columns hold ages that come round again.
    /// </summary>
    private static LongMatrix? Find(Sheet sheet)
    {
        var first = sheet.Rows.Take(MaxTitleRows).ToList().FindIndex(row => row.Filled().Count() > 2 && row.Any(NumberText.IsNumber));
        if (first < 1 || sheet.Rows[first - 1].Count(AgeText.IsBand) > 1)
        {
            return null;
        }

        var body = sheet.Rows.Skip(first).Where(row => row.Filled().Count() > 1).ToList();
        if ((long)body.Count * sheet.Rows[first - 1].Length > Limits.Cells)
        {
            return null;
        }

        var fields = sheet.Rows[first - 1].Select(heading => new Field(heading, "", [.. body.Select(row => row.At(heading.Column))]))
            .ToList();
        var ages = fields.FindAll(field => field.DistinctCells.Length > 1
            && 2 * field.DistinctCells.Length <= body.Count + 1
            && (field.Mostly(AgeText.IsBand) || (NamesRole(field) && field.Mostly(cell => !NumberText.IsNumber(cell) || IsAge(cell)))));
        return ages.Count == 2 ? new LongMatrix(sheet, fields, ages) : null;

        static bool IsAge(Cell cell) => AgeText.Read(cell.Text) is not null;

        static bool NamesRole(Field field) => field.Key.Contains("age", StringComparison.Ordinal) || field.Key is "from" or "to"
            || (field.Key.Split(' ')[0] is "participant" or "contact" or "contactor" or "contactee" && !field.IsNumeric);
    }

    private static string Identity(Cell label) => AgeText.ReadOrRestore(label)?.Band.ToString() ?? Labels.Key(label.Text);

    private MatrixCells Read(ReadOptions options, ReadLog log)
    {
        var participants = Participants(log);
        var contacts = _ages.Find(field => field != participants)!;
        var values = Values(options);
        var entries = Entries(values, options, log);
        entries.RemoveAll(entry => _ages.Exists(field => field.Cells[entry].IsBlank || Vocabulary.Total.IsMatch(field.Keys[entry])));
        if (entries.RemoveAll(entry => _ages.Exists(field => MatrixEdges.IsUnknownAge(field.Cells[entry]))) > 0)
        {
            log.LeftOut(_sheet.Position, "the group of unknown age was left out");
        }

        var pairs = entries.ToLookup(
            entry => (Identity(participants.Cells[entry]), Identity(contacts.Cells[entry])), entry => values.Cells[entry]);
        Cell[] labels =
        [
            .. entries.Select(entry => participants.Cells[entry]).Concat(entries.Select(entry => contacts.Cells[entry]))
                .DistinctBy(Identity)
                .OrderBy(label => AgeText.ReadOrRestore(label)?.Band.From),
        ];
        var rows = labels.Select(participant => Array.ConvertAll(labels, contact => Value(participant, contact))).ToList();
        var last = _sheet.CutShort(_sheet.Rows[^1]);
        return rows.Count > 0 && last is null
            ? new MatrixCells(labels, labels, rows)
            : throw last ?? new InputException(_sheet.Position, "no row has two known ages. Write them like 0-4 or 75+.");

        Cell Value(Cell participant, Cell contact) => pairs[(Identity(participant), Identity(contact))].ToList() switch
        {
            [var only] => only,
            [] when options.AbsentIsZero => values.Cells[entries[0]] with { Text = "0" },
            [] => throw _sheet.Error(participant, $"there is no row for the contacts of {participant.Quoted} with {contact.Quoted}. "
                + $"If the file was cut short, complete it; if there are none, set {ReadOptions.Name("absent_is_zero")}."),
            [var first, var second, ..] => throw _sheet.Error(
                second,
                $"the contacts of {participant.Quoted} with {contact.Quoted} are given twice, "
                    + $"here and at {_sheet.Address(first)}. Keep one."),
        };
    }

    private Field Participants(ReadLog log)
    {
        var named = _ages.FindAll(field => MatrixEdges.Participant.IsMatch(field.Key.Replace('.', ' ')));
        var notContacts = _ages.FindAll(field => !MatrixEdges.Contact.IsMatch(field.Key.Replace('.', ' ')));
        var participants = named is [var one] ? one : notContacts is [var other] ? other : null;
        if (participants is null)
        {
            log.Warn(_sheet.Position, $"the headings do not say whose ages are whose, so {_ages[0].Heading.Quoted} was taken to be the "
                + "participant's. To say so, head the columns 'participant age' and 'contact age'.");
        }

        log.Note("Participants", $"under {(participants ?? _ages[0]).Heading.Quoted}");
        return participants ?? _ages[0];
    }

    private Field Values(ReadOptions options)
    {
        var numeric = _fields.Except(_ages).Where(field => field.IsNumeric && field.Key.Length > 0).ToList();
        var fitting = options.Columns.Value is [var name]
            ? numeric.FindAll(field => field.Key == Labels.Key(name))
            : numeric.FindAll(field => numeric.Count == 1 || field.Key is "mean" or "value" || MatrixEdges.Contact.IsMatch(field.Key));
        return fitting is [var only] ? only : throw new InputException(_sheet.Position, "name the column of contacts with 'columns.value' "
            + $"(--column value=HEADING). The columns of numbers are {Labels.List(numeric.Select(field => field.Heading.Text))}.");
    }

    /// <summary>The rows of one matrix. Where a column still has several values, that for everyone or everywhere is taken.</summary>
    private List<int> Entries(Field values, ReadOptions options, ReadLog log)
    {
        var labels = _fields.Except(_ages).Where(field => field != values && !field.IsNumeric).ToList();
        var entries = Enumerable.Range(0, values.Cells.Length).ToList();
        foreach (var (heading, value) in options.Filters)
        {
            var field = _fields.Find(field => field.Key == Labels.Key(heading)) ?? throw new InputException(
                _sheet.Position,
                $"there is no heading '{heading}'. The headings are {Labels.List(_fields.Select(each => each.Heading.Text))}.");
            Keep([field], value);
        }

        if (options.Region is { } region && labels.Count > 0 && !Labels.Same(region, _sheet.Name ?? ""))
        {
            Keep(labels, region);
        }

        foreach (var field in labels.TakeWhile(_ => HasRepeats()))
        {
            var keys = entries.Select(entry => field.Keys[entry]).Distinct().ToList();
            var chosen = keys.Count == 1 ? keys[0] : keys.Find(Vocabulary.Everyone.IsMatch) ?? throw new InputException(
                _sheet.Position,
                $"there are several matrices, which differ in {field.Heading.Quoted}. Choose one of "
                    + $"{Labels.List(entries.Select(entry => field.Cells[entry].Text))} "
                    + $"with 'filters' (--filter \"{field.Heading.Text}=VALUE\").");
            Keep([field], chosen);
        }

        return entries;

        bool HasRepeats() => entries.DistinctBy(entry => (_ages[0].Keys[entry], _ages[1].Keys[entry])).Count() < entries.Count;

        void Keep(List<Field> fields, string value)
        {
            var key = Labels.Key(value);
            var known = fields.SelectMany(_ => entries, (field, entry) => field.Cells[entry].Text);
            entries = entries.FindAll(entry => fields.Exists(field => field.Keys[entry] == key)) is { Count: > 0 } kept
                ? kept
                : throw new InputException(_sheet.Position, $"no row has '{value}'. The rows have {Labels.List(known, value)}.");
            log.Note("Labels", $"'{value}'");
        }
    }
}
