using EpiFlow.Ingest.Layouts;

namespace EpiFlow.Ingest.Choosing;

/// <summary>Sets aside the tables that count something other than a kind of source does.</summary>
internal sealed class KindFilter(SourceKind kind, ReadOptions options)
{
    /// <summary>A population with more bands than this is by single years, which make up any cohorts.</summary>
    private const int MaxWideBands = 50;

    /// <param name="list">The candidates of some sheets.</param>
    /// <param name="isAlone">Only one of those sheets has tables, so a table need not say what it counts.</param>
    public void Apply(Shortlist list, bool isAlone)
    {
        list.Drop(candidate => Subjects.NamesAnother(candidate.OwnKey, kind));
        list.Drop(candidate => candidate.Block.HeadingMatch == HeadingMatch.OnRequest && !IsAskedFor(candidate));
        if (kind == SourceKind.CareHomes)
        {
            if (!list.Prefer(candidate => Vocabulary.CareHome.IsMatch(candidate.OwnKey)))
            {
                list.Drop(candidate => !candidate.Says(Vocabulary.CareHome) && !(isAlone && IsBareSeries(candidate)));
            }

            return;
        }

        var mayBeTotal = kind == SourceKind.Counts || (isAlone && kind != SourceKind.Population);
        list.Drop(candidate => !candidate.IsGrouped && !mayBeTotal && !IsAskedFor(candidate));
        list.Drop(candidate => candidate.Block.IsWide && Subjects.NamesAnother(string.Join(' ', candidate.Descriptions), kind));
        if (list.Left.Any(candidate => candidate.IsGrouped))
        {
            list.Drop(candidate => !candidate.IsGrouped && !IsAskedFor(candidate));
        }

        list.Prefer(candidate => kind == SourceKind.Population && candidate.Block.Fields.Count > MaxWideBands);
    }

    /// <summary>One series of counts, with no sign that it is of an age or of another place of death.</summary>
    private static bool IsBareSeries(Candidate candidate) =>
        candidate is { IsGrouped: false, Block.HeadingMatch: <= HeadingMatch.PlainCount }
        && !Vocabulary.PlaceOfDeath.IsMatch(candidate.OwnKey)
        && AgeHeadings.Among([.. candidate.Layout.Others.Select(field => field.Heading)]).Count == 0;

    /// <summary>A series without ages competes with the tables by age if it alone may be of the place or the cause wanted.</summary>
    private bool IsAskedFor(Candidate candidate) => kind != SourceKind.Population
        && ((options.Region is { } region && candidate.StatedPlaces.Count > 0 && candidate.IsOf(region))
            || (kind.IsOfDeaths() && candidate.Facets.Any(Causes.IsCauseColumn))
            || CauseFilter.Mentions(candidate.OwnKey, options.Cause));
}
