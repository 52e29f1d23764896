using System.Globalization;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Choosing;

/// <summary>Narrows a file's candidates to the one that was asked for. Where two are left, it says so and never picks.</summary>
internal sealed class Chooser(string path, IReadOnlyList<Layout> layouts, SourceKind kind, ReadOptions options, ReadLog log)
{
    /// <summary>A larger number is a word of the title, such as a year.</summary>
    private const int MaxTableNumber = 999;

    private readonly CauseFilter _causes = new(path, layouts, kind, options, log);
    private readonly PlaceFilter _places = new(path, kind, options, log);

    /// <summary>The cause of the deaths that were chosen, in words, where it is known.</summary>
    public string? Cause { get; private set; }

    private int? TableNumber =>
        int.TryParse(options.Table, CultureInfo.InvariantCulture, out var number) && number <= MaxTableNumber ? number : null;

    /// <summary>The table, or the tables of each sex where they must be added up.</summary>
    /// <param name="all">The tables to choose among.</param>
    public IReadOnlyList<Candidate> Choose(List<Candidate> all)
    {
        var list = OfKind(all);
        KeepTitled(list);
        _causes.Apply(list);
        _places.Apply(list, all.Where(candidate => candidate.Block.IsOfPlace).SelectMany(candidate => candidate.Places));
        list.Prefer(candidate => candidate.IsGrouped && kind != SourceKind.CareHomes);
        list.Prefer(candidate => options.Region is not null && candidate.Block.IsOfPlace);
        KeepBasis(list);
        PlaceFilter.PreferWeeklyRows(list);
        KeepPlainest(list);
        var chosen = TableNumber is { } number ? [list.Numbered(number)] : Settle(list);
        Cause = _causes.Check(chosen[0]);
        return chosen;
    }

    /// <summary>
    /// Breaks the ties that have a usual answer, but only if that leaves one table, so that an error's list keeps its numbers.
    /// </summary>
    private static Candidate? Usual(Shortlist list, SourceKind kind)
    {
        var tied = list.Copy();
        tied.Prefer(candidate => !Causes.Underlying.IsMatch(candidate.OwnKey));
        tied.Prefer(candidate => !Vocabulary.Derived.IsMatch(candidate.OwnKey));
        tied.Prefer(candidate => Subjects.NamesOwn(candidate.OwnKey, kind));
        tied.Prefer(candidate => tied.Left.All(other => other == candidate || candidate.Encloses(other)));
        return tied.Left is [var only] ? only : null;
    }

    private IReadOnlyList<Candidate> Settle(Shortlist list)
    {
        if (list.Left.Count > 1 && list.AreSexesOfOneTable())
        {
            return list.Left;
        }

        var chosen = Usual(list, kind) ?? throw new InputException(path, list.Ambiguity(kind));
        WarnOfDoubts(chosen);
        _places.Check(chosen);
        return [chosen];
    }

    /// <summary>Hidden sheets are judged apart, so that they neither beat a visible table nor make it one of many.</summary>
    private Shortlist OfKind(List<Candidate> all)
    {
        var kept = new List<Candidate>();
        foreach (var candidates in all.GroupBy(candidate => candidate.Sheet.IsHidden))
        {
            var list = new Shortlist(path, candidates);
            var sheets = layouts.Select(layout => layout.Panel.Sheet).Where(sheet => sheet.IsHidden == candidates.Key);
            if (options.Columns.Value.Count == 0)
            {
                new KindFilter(kind, options).Apply(list, isAlone: sheets.DistinctBy(sheet => sheet.Name).Count() == 1);
            }

            kept.AddRange(list.Left);
        }

        return kept.Count > 0
            ? new Shortlist(path, HiddenSheets.PreferVisible(kept, candidate => candidate.Sheet, options, log.Warnings))
            : throw MissingTable.Of(path, kind, options, layouts);
    }

    private void KeepTitled(Shortlist list)
    {
        if (options.Table is { } words && TableNumber is null)
        {
            var wanted = $" {Labels.Key(words)}";
            list.Require(
                candidate => candidate.Descriptions.Any(text => $" {text}".Contains(wanted, StringComparison.Ordinal)),
                () => $"no table's title or labels say '{words}'. {list.Listing()}");
        }
    }

    private void KeepBasis(Shortlist list)
    {
        // A table that names no basis stays in the running, since it may be the one wanted.
        var wanted = options.Basis ?? Basis.Occurrences;
        if (!kind.IsOfDeaths() || list.Prefer(candidate => (candidate.Basis ?? wanted) == wanted))
        {
            return;
        }

        // Among many sheets, the table wanted may be there and not have been recognised.
        var isUnexpected = kind == SourceKind.Deaths && options.Sheet is null && list.Left[0].Sheet.Name is not null;
        if (options.Basis is not null || isUnexpected)
        {
            log.Warn(path, $"the file has no {Figures.Word(wanted)}, so its {Figures.Word(list.Left[0].Basis!.Value)} were read.");
        }
    }

    /// <summary>Prefers counts to rates, both sexes to one, the best-matching heading, and totals to their parts.</summary>
    private void KeepPlainest(Shortlist list)
    {
        list.Prefer(candidate => !candidate.IsOfRates);
        list.Prefer(candidate => candidate.Sex is null);
        list.Prefer(candidate => candidate.Says(Vocabulary.Cumulative) == (options.Cumulative ?? false));
        list.KeepMin(candidate => candidate.Block.HeadingMatch);
        list.KeepMin(candidate => -candidate.Facets.Count(facet => Vocabulary.Everyone.IsMatch(Labels.Key(facet.Value))));
    }

    private void WarnOfDoubts(Candidate chosen)
    {
        if (chosen.Sex is { } sex && options.Filters.Count == 0)
        {
            log.Warn(chosen.Sheet.Position, $"the table is of one sex only ({sex}).");
        }

        if (chosen.Block is { HeadingMatch: HeadingMatch.Unrecognised, Fields: [{ Heading: var heading }] }
            && kind != SourceKind.Counts
            && !(chosen.Block.IsOfPlace && options.Region is not null))
        {
            log.Warn(chosen.Sheet.PlaceOf(heading), $"{heading.Quoted} does not say that it counts what is wanted, "
                + "but is the only series of numbers. 'columns.value' (--column value=HEADING) confirms it.");
        }
    }
}
