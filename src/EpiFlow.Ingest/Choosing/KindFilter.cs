using EpiFlow.Ingest.Layouts;

namespace EpiFlow.Ingest.Choosing;

/// <summary>Sets aside the tables that count something other than a kind of source does.</summary>
internal static class KindFilter
{
    /// <summary>A population with more bands than this is by single years, which make up any cohorts.</summary>
    private const int MaxWideBands = 50;

    public static void KeepKind(this Shortlist list, SourceKind kind, IReadOnlyList<Layout> layouts)
    {
        // A table that does not say what it counts can be the one wanted only where the file has no other sheet of tables.
        var isAlone = layouts.DistinctBy(layout => layout.Panel.Sheet.Name).Count() == 1;
        list.Drop(candidate => Subjects.NamesAnother(candidate.OwnKey, kind));
        if (kind == SourceKind.CareHomes)
        {
            if (!list.Prefer(candidate => Vocabulary.CareHome.IsMatch(candidate.OwnKey)))
            {
                list.Drop(candidate => !candidate.Says(Vocabulary.CareHome) && !(isAlone && IsBareSeries(candidate)));
            }

            return;
        }

        var mayBeTotal = kind == SourceKind.Counts || (isAlone && kind != SourceKind.Population);
        list.Drop(candidate => !candidate.IsGrouped && !mayBeTotal);
        list.Drop(candidate => candidate.Block.IsWide && Subjects.NamesAnother(string.Join(' ', candidate.Descriptions), kind));
        list.Prefer(candidate => candidate.IsGrouped);
        list.Prefer(candidate => kind == SourceKind.Population && candidate.Block.Fields.Count > MaxWideBands);
    }

    /// <summary>One series of counts, with no sign that it is of an age or of another place of death.</summary>
    private static bool IsBareSeries(Candidate candidate) =>
        candidate is { IsGrouped: false, Block.HeadingMatch: <= HeadingMatch.PlainCount }
        && !Vocabulary.PlaceOfDeath.IsMatch(candidate.OwnKey)
        && AgeHeadings.Among([.. candidate.Layout.Others.Select(field => field.Heading)]).Count == 0;
}
