using System.Text.RegularExpressions;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>Reads what the labels round a square contact matrix say: which edge has the participants, and who is of unknown age.</summary>
internal static class MatrixEdges
{
    private const string ParticipantWords = @"participant|respondent|contactor|\b(part|ego|index|individual|subject|from)\b";
    private const string ContactWords = @"con?tactee|contacted|\b(contacts?|cnt|alter|to)\b";

    public static Regex Participant { get; } = Pattern.Of(ParticipantWords);

    public static Regex Contact { get; } = Pattern.Of(ContactWords);

    /// <summary>The matrix with a row for each group of participants, and without any group of unknown age.</summary>
    public static MatrixCells Read(Sheet sheet, ReadLog log)
    {
        var matrix = MatrixCells.On(WithoutUnknownAges(sheet, log));
        if (SaysParticipantsAreColumns(sheet, matrix) is not { } label)
        {
            log.Note("Participants", "down the side");
            return matrix;
        }

        log.Warn(sheet.PlaceOf(label), $"{label.Quoted} says that the participants are the columns, so the matrix was transposed.");
        log.Note("Participants", "across the top, so the matrix was transposed");
        return matrix.Transposed();
    }

    public static bool IsUnknownAge(Cell label) => Vocabulary.Unknown.IsMatch(Labels.Key(label.Text));

    private static Sheet WithoutUnknownAges(Sheet sheet, ReadLog log)
    {
        var top = sheet.Rows.ToList().FindIndex(row => row.Count(AgeText.IsBand) > 1);
        if (top < 0 || top + 1 == sheet.Rows.Count)
        {
            return sheet;
        }

        // R writes no corner, so that its header is one cell short of the rows.
        var header = sheet.Rows[top];
        var shift = sheet.Rows[top + 1].Length == header.Length + 1 && AgeText.IsBand(header[0]) ? 1 : 0;
        var columns = header.Skip(1).Where(IsUnknownAge).ToList();
        var rows = sheet.Rows.Skip(top + 1).Where(row => IsUnknownAge(row[0]) && row.Length > 2).ToList();
        if (columns.Count + rows.Count == 0)
        {
            return sheet;
        }

        log.LeftOut(sheet.Position, $"the group of unknown age ({(columns.Count > 0 ? columns[0] : rows[0][0]).Quoted}) was left out");
        var body = sheet.Rows.Skip(top + 1).Except(rows).Select(row => Without(row, shift));
        return sheet with { Rows = [.. sheet.Rows.Take(top), Without(header, 0), .. body.Where(row => row.Filled().Any())] };

        Cell[] Without(Cell[] row, int offset) =>
            Array.FindAll(row, cell => !columns.Exists(unknown => unknown.Column + offset == cell.Column)).WithoutTrailingBlanks();
    }

    /// <summary>The corner, the heading over the columns or the title that says so; null if none does.</summary>
    private static Cell? SaysParticipantsAreColumns(Sheet sheet, MatrixCells matrix)
    {
        var first = matrix.Rows[0][0];
        var above = sheet.Rows.TakeWhile(row => row[0].Row < first.Row).SelectMany(row => row.Filled()).ToList();
        foreach (var cell in Enumerable.Reverse(above))
        {
            var key = Labels.Key(cell.Text).Replace('.', ' ');
            var isCorner = matrix.Top.Length > 0 && cell.Row == matrix.Top[0].Row && !matrix.Top.Contains(cell);
            var isOverColumns = matrix.Side.Length > 0 && cell.Column >= first.Column;
            var halves = key.Split('\\', '/');
            bool? areColumns = key switch
            {
                _ when Statement.Match(key) is { Success: true } said => said.Groups["transposed"].Success,
                _ when isCorner && halves is [var side, var top] => IsOfContacts(side) || Participant.IsMatch(top),
                _ when isCorner && key.Contains("age", StringComparison.Ordinal) && IsOfContacts(key) && !MatrixName.IsMatch(key) => true,
                _ when isOverColumns && Participant.IsMatch(key) && !Contact.IsMatch(key) => true,
                _ when isCorner && Participant.IsMatch(key) => false,
                _ => null,
            };
            if (areColumns is not null)
            {
                return areColumns.Value ? cell : null;
            }
        }

        return null;

        static bool IsOfContacts(string key) => Contact.IsMatch(key) && !Participant.IsMatch(key);
    }

    /// <summary>A corner that names the whole table says nothing of its edges.</summary>
    private static Regex MatrixName { get; } = Pattern.Of(@"matrix|\b(by|per|mean|daily)\b");

    /// <summary>A sentence such as "rows are contacts" or "participants in columns".</summary>
    private static Regex Statement { get; } = Pattern.Of(
        $@"(?<transposed>\bcolumns?\b{Link}({ParticipantWords})|\brows?\b{Link}({ContactWords})"
        + $@"|({ParticipantWords})s?{Position}(columns?|top)\b|({ContactWords}){Position}(rows?|side)\b)"
        + $@"|\brows?\b{Link}({ParticipantWords})|\bcolumns?\b{Link}({ContactWords})|({ParticipantWords})s?{Position}(rows?|side)\b");

    private static string Link => "( ?[:=]| are| is| show| give)( the| age| ages| group| groups| of)* ?";

    private static string Position => @"( ages?| groups?)*( \(|( are)? (in|across|down|along)( the)? )";
}
