using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Counts;

/// <summary>Narrows a file's candidates to the one that was asked for. Where two are left, it says so and never picks.</summary>
internal sealed class Chooser(string path, SourceKind kind, ReadOptions options, ICollection<string> warnings)
{
    private const int MostListed = 8;

    private List<Candidate> _left = [];

    /// <summary>The table, or the tables of each sex where they must be added up.</summary>
    public IReadOnlyList<Candidate> Choose(IReadOnlyList<Layout> layouts)
    {
        _left = [.. layouts.SelectMany(layout => Slices.Of(layout, kind, options))];
        KeepKind(layouts);
        if (_left.Count == 0)
        {
            throw Absence.Of(path, kind, options, layouts);
        }

        var number = int.TryParse(options.Table, System.Globalization.CultureInfo.InvariantCulture, out var given) && given < 1000
            ? given
            : (int?)null;
        if (options.Table is { } words && number is null)
        {
            Require(candidate => candidate.Descriptions.Any(text => $" {text}".Contains($" {Labels.Key(words)}", StringComparison.Ordinal)),
                () => $"no table's title or labels say '{words}'. {Listing()}");
        }

        KeepCause(layouts);
        KeepRegion();
        KeepBasis();
        Prefer(candidate => !candidate.Descriptions.Take(3).Any(Vocabulary.Rates.IsMatch));
        Prefer(candidate => candidate.Sex is null);
        Prefer(candidate => !candidate.Says(Vocabulary.Cumulative) ^ (options.Cumulative == true));
        KeepLeast(candidate => candidate.Block.Rank);
        KeepLeast(candidate => -candidate.Facets.Count(facet => Vocabulary.Everyone.IsMatch(Labels.Key(facet.Value))));
        if (number is not null)
        {
            return number >= 1 && number <= _left.Count
                ? [_left[number.Value - 1]]
                : throw new InputException(path, $"there is no table {number}. {Listing()}");
        }

        if (_left is [{ Sex: { } sex }] && options.Filters.Count == 0)
        {
            warnings.Add($"{_left[0].Sheet.Place}: the table is of one sex only ({sex}).");
        }

        if (_left is [{ Block: { Rank: 4, Fields: [var column] } }] && kind != SourceKind.Counts)
        {
            warnings.Add($"{_left[0].Sheet.PlaceOf(column.Heading)}: {column.Heading.Quoted} does not say that it counts what is wanted, "
                + "but is the only series of numbers. 'columns.value' (--column value=HEADING) confirms it.");
        }

        return _left.Count == 1 || AreSexesOfOneTable() ? _left : throw new InputException(path, Ambiguity());
    }

    private void KeepKind(IReadOnlyList<Layout> layouts)
    {
        if (options.Columns.Value.Count > 0)
        {
            return;
        }

        // A table that does not say what it counts can be the one wanted only where the file has no other sheet of tables.
        var isAlone = layouts.DistinctBy(layout => layout.Panel.Sheet.Name).Count() == 1;
        _left.RemoveAll(candidate => Block.NamesAnother(candidate.Descriptions[0], kind));
        if (kind != SourceKind.CareHomes)
        {
            _left.RemoveAll(candidate =>
                !candidate.IsGrouped && (kind == SourceKind.Population || !(isAlone || kind == SourceKind.Counts)));
            _left.RemoveAll(candidate => candidate.Block.IsWide && Block.NamesAnother(string.Join(' ', candidate.Descriptions), kind));
            Prefer(candidate => candidate.IsGrouped);
        }
        else if (!Prefer(candidate => Vocabulary.CareHome.IsMatch(candidate.Descriptions[0])))
        {
            _left.RemoveAll(candidate => !candidate.Says(Vocabulary.CareHome)
                && (!isAlone || candidate.IsGrouped || candidate.Block.Rank > 3
                || Vocabulary.PlaceOfDeath.IsMatch(candidate.Descriptions[0])
                || AgeHeadings.Among([.. candidate.Layout.Others.Select(field => field.Heading)]).Count > 0));
        }

        if (kind == SourceKind.Population)
        {
            Prefer(candidate => candidate.Block.Fields.Count > 50);
        }
    }

    private void KeepCause(IReadOnlyList<Layout> layouts)
    {
        if (kind is not (SourceKind.Deaths or SourceKind.CareHomes))
        {
            return;
        }

        if (options.AllCauses)
        {
            Require(candidate => candidate.Cause != Cause.Epidemic, () => $"there is no table of deaths from all causes. {Listing()}");
            return;
        }

        KeepLeast(candidate => (int)candidate.Cause);
        if (_left[0].Cause == Cause.All && options.Filters.Count + options.Columns.Value.Count == 0)
        {
            throw Absence.OfCause(path, _left[0], layouts);
        }
    }

    private void KeepRegion()
    {
        if (options.Region is not { } region)
        {
            // ONS's releases are of England and Wales, and add tables of the two apart and of the whole UK. CDC's add the states.
            if (kind != SourceKind.Population)
            {
                Prefer(candidate => !(candidate.IsOf("UK") && _left.Any(other => other.Sheet.Name != candidate.Sheet.Name)));
                var whole = _left.Where(IsWhole).Select(candidate => candidate.Sheet.Name).ToHashSet();

                // A sheet that has lost the title naming its place stays in the running, since it may be the one wanted.
                Prefer(candidate => IsWhole(candidate)
                    || (whole.Count > 0 && candidate.Places.Count == 0 && !whole.Contains(candidate.Sheet.Name)));
            }
        }
        else if (_left.Count == 1 && _left[0].Places.Count == 0 && !_left[0].IsOf(region))
        {
            warnings.Add($"{path}: the file does not say what place it covers, so it was taken to be '{region}'.");
        }
        else
        {
            var places = _left.SelectMany(candidate => candidate.Places.Count > 0 ? candidate.Places : candidate.OwnLabels);
            Require(candidate => candidate.IsOf(region),
                () => $"there is no such table for the region '{region}'. It has {Labels.List(places, region)}.");
        }
    }

    private static bool IsWhole(Candidate candidate) => candidate.IsOf("England and Wales") || candidate.IsOf("United States");

    private void KeepBasis()
    {
        if (kind is not (SourceKind.Deaths or SourceKind.CareHomes))
        {
            return;
        }

        // A table that names no basis stays in the running, since it may be the one wanted.
        var wanted = options.Basis ?? Basis.Occurrences;

        // Among many sheets, the table wanted may be there and not have been recognised.
        var isUnexpected = kind == SourceKind.Deaths && options.Sheet is null && _left[0].Sheet.Name is not null;
        if (!Prefer(candidate => (candidate.Basis ?? wanted) == wanted) && (options.Basis is not null || isUnexpected))
        {
            warnings.Add(
                $"{path}: the file has no {wanted.ToString().ToLowerInvariant()}, "
                    + $"so its {_left[0].Basis.ToString()!.ToLowerInvariant()} were read.");
        }
    }

    /// <summary>Of three or more labels, one that is not known may be the total of the others.</summary>
    private bool AreSexesOfOneTable() =>
        _left.All(candidate => candidate.Sex is { } sex && (_left.Count == 2 || IsPart(sex)))
        && _left.DistinctBy(candidate => candidate.Sex).Count() == _left.Count
        && _left.DistinctBy(candidate => string.Join('|', candidate.Places)).Count() == 1;

    private static bool IsPart(string sex) =>
        Candidate.SexIn(sex) is not null || Vocabulary.OtherSex.IsMatch(sex) || Vocabulary.UnknownAge.IsMatch(sex);

    private string Ambiguity()
    {
        var heading = _left.SelectMany(candidate => candidate.Facets).Distinct().CountBy(facet => facet.Heading)
            .Where(count => count.Value > 1)
            .Select(count => count.Key).OrderBy(Vocabulary.Sex.IsMatch).FirstOrDefault(key => key.Length > 0);
        var remedy = heading is not null && Vocabulary.Place.IsMatch(heading)
            ? $"Choose with {ReadOptions.Name("region")}, or add them up with {ReadOptions.Name("sum")}"
            : heading is not null
                ? $"They differ in '{heading}': choose with 'filters' (--filter), or add them up with {ReadOptions.Name("sum")}"
            : _left.DistinctBy(candidate => candidate.Sheet.Name).Count() > 1 ? $"Choose with {ReadOptions.Name("sheet")}"
            : _left.All(candidate => !candidate.Block.IsWide && candidate.Layout == _left[0].Layout)
                ? "Choose with 'columns.value' (--column value=HEADING)"
            : $"Choose by number with {ReadOptions.Name("table")}";
        return $"{_left.Count} tables could be the one wanted. {remedy}. {Listing()}";
    }

    private string Listing() =>
        "The file has:" + string.Concat(_left.Take(MostListed).Select((candidate, index) => $"\n  {index + 1}. {candidate.Origin}"))
        + (_left.Count > MostListed ? $"\n  and {_left.Count - MostListed} more" : "");

    /// <summary>Keeps those that pass, if any do.</summary>
    private bool Prefer(Predicate<Candidate> test)
    {
        var passing = _left.FindAll(test);
        _left = passing.Count > 0 ? passing : _left;
        return passing.Count > 0;
    }

    private void Require(Predicate<Candidate> test, Func<string> problem)
    {
        if (!Prefer(test))
        {
            throw new InputException(path, problem()) { TableAbsent = true };
        }
    }

    private void KeepLeast(Func<Candidate, int> rank) => _left = [.. _left.GroupBy(rank).MinBy(group => group.Key)!];
}
