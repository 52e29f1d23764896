using System.Text.RegularExpressions;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>The headings that a source would have to name in order to read a long table. Each is null where the table has none.</summary>
internal sealed record TableSurvey
{
    public string? Place { get; init; }

    public string? AsOf { get; init; }

    public string? Population { get; init; }

    /// <summary>The heading of the counts, which may say what they are of.</summary>
    public string? Value { get; init; }

    /// <summary>The first label in a column such as <c>metric</c> or <c>target</c>, which may say so too.</summary>
    public string? Series { get; init; }

    /// <summary>
    /// Looks at a file's first rows. One that is not a long table has no such headings, and is left to the reader to judge.
    /// </summary>
    public static TableSurvey Of(string path, SourceKind kind, ReadOptions options, CancellationToken cancellation)
    {
        try
        {
            using var file = RecordFile.Open(path, options, cancellation);
            var named = options.Columns;
            var header = Headings.Find(file.Sample, LongColumns.Required(options));
            var free = header.Fields.Except(
                named.All().Concat(options.Sum).Concat(options.Filters.Keys).Select(header.Named).OfType<Field>()).ToList();
            var issued = named.AsOf ?? free.Find(field => Issued.IsMatch(field.Key))?.Heading.Text;
            var place = named.Place ?? (PlaceHeadings.Codes(free.Where(PlaceHeadings.IsPlace)) ?? OnlyLabel(free))?.Heading.Text;
            var columns = LongColumns.TryFind(file.Sample, kind, options with { Columns = named with { Place = place, AsOf = issued } });
            var hasDatesAcross = header.Fields.Count(field => DateText.Written(field.Heading) is not null) > 1;
            return hasDatesAcross ? new TableSurvey() : new TableSurvey
            {
                Place = place,
                AsOf = issued,
                Population = free.Find(PlaceHeadings.IsPopulation)?.Heading.Text,
                Value = columns?.Counts.Fields[0].Heading.Text,
                Series = free.Find(field => LongColumns.SeriesHeading.IsMatch(field.Key))?.Cells[0].Text,
            };
        }
        catch (InputException)
        {
            return new TableSurvey();
        }
    }

    /// <summary>A table's one column of names, such as of hospitals or schools, is its places whatever its heading.</summary>
    private static Field? OnlyLabel(List<Field> fields) => fields.FindAll(field =>
        field.Cells.All(cell => !cell.IsBlank) && 4 * field.Cells.Count(IsName) >= field.Cells.Length
        && !Vocabulary.Age.IsMatch(field.Key) && !LongColumns.SeriesHeading.IsMatch(field.Key)) is [var only] ? only : null;

    private static bool IsName(Cell cell) =>
        !NumberText.IsNumber(cell) && !NumberText.IsMissing(cell) && !TimeRole.Week.Fits(cell) && !AgeText.IsBand(cell);

    private static Regex Issued { get; } = Pattern.Of("^(as ?of|issued?|vintage|release)( date)?$");
}
