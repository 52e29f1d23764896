using System.Globalization;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Choosing;

/// <summary>Narrows a file's candidates to the one that was asked for. Where two are left, it says so and never picks.</summary>
internal sealed class Chooser(
    string path, IReadOnlyList<Layout> layouts, SourceKind kind, ReadOptions options, ICollection<string> warnings)
{
    /// <summary>A larger number is a word of the title, such as a year.</summary>
    private const int MaxTableNumber = 999;

    private readonly Shortlist _list = new(layouts.SelectMany(layout => TableSplitter.Of(layout, kind, options)));

    private IReadOnlyList<Candidate> Left => _list.Left;

    private int? TableNumber =>
        int.TryParse(options.Table, CultureInfo.InvariantCulture, out var number) && number <= MaxTableNumber ? number : null;

    /// <summary>The table, or the tables of each sex where they must be added up.</summary>
    public IReadOnlyList<Candidate> Choose()
    {
        if (options.Columns.Value.Count == 0)
        {
            _list.KeepKind(kind, layouts);
        }

        if (Left.Count == 0)
        {
            throw MissingTable.Of(path, kind, options, layouts);
        }

        KeepTitled();
        KeepCause();
        KeepRegion();
        KeepBasis();
        KeepPlainest();
        if (TableNumber is { } number)
        {
            return number >= 1 && number <= Left.Count
                ? [Left[number - 1]]
                : throw new InputException(path, $"there is no table {number}. {_list.Listing()}");
        }

        if (Left is [var only])
        {
            WarnOfDoubts(only);
        }

        return Left.Count == 1 || _list.AreSexesOfOneTable() ? Left : throw new InputException(path, _list.Ambiguity());
    }

    private void KeepTitled()
    {
        if (options.Table is { } words && TableNumber is null)
        {
            var wanted = $" {Labels.Key(words)}";
            Require(
                candidate => candidate.Descriptions.Any(text => $" {text}".Contains(wanted, StringComparison.Ordinal)),
                () => $"no table's title or labels say '{words}'. {_list.Listing()}");
        }
    }

    private void KeepCause()
    {
        if (!kind.IsOfDeaths())
        {
            return;
        }

        if (options.AllCauses)
        {
            Require(
                candidate => candidate.Cause != Cause.Epidemic,
                () => $"there is no table of deaths from all causes. {_list.Listing()}");
            return;
        }

        _list.KeepMin(candidate => candidate.Cause);
        if (Left[0].Cause == Cause.All && options.Filters.Count == 0 && options.Columns.Value.Count == 0)
        {
            throw MissingTable.OfCause(path, Left[0], layouts);
        }
    }

    private void KeepRegion()
    {
        if (options.Region is not { } region)
        {
            KeepOwnCountry();
        }
        else if (Left is [{ Places: [] } only] && !only.IsOf(region))
        {
            warnings.Add($"{path}: the file does not say what place it covers, so it was taken to be '{region}'.");
        }
        else
        {
            var places = Left.SelectMany(candidate => candidate.Places.Count > 0 ? candidate.Places : candidate.OwnLabels);
            Require(
                candidate => candidate.IsOf(region),
                () => $"there is no such table for the region '{region}'. It has {Labels.List(places, region)}.");
        }
    }

    /// <summary>ONS's releases are of England and Wales, and add tables of the two apart and of the UK. CDC's add the states.</summary>
    private void KeepOwnCountry()
    {
        if (kind == SourceKind.Population)
        {
            return;
        }

        _list.Prefer(candidate => !(candidate.IsOf("UK") && Left.Any(other => other.Sheet.Name != candidate.Sheet.Name)));

        // A sheet that has lost the title naming its place stays in the running, since it may be the one wanted.
        var sheets = Left.Where(IsWhole).Select(candidate => candidate.Sheet.Name).ToHashSet();
        _list.Prefer(candidate => IsWhole(candidate) || (sheets.Count > 0 && HasLostPlace(candidate)));

        bool HasLostPlace(Candidate candidate) => candidate.Places is [] && !sheets.Contains(candidate.Sheet.Name);

        static bool IsWhole(Candidate candidate) => candidate.IsOf("England and Wales") || candidate.IsOf("United States");
    }

    private void KeepBasis()
    {
        // A table that names no basis stays in the running, since it may be the one wanted.
        var wanted = options.Basis ?? Basis.Occurrences;
        if (!kind.IsOfDeaths() || _list.Prefer(candidate => (candidate.Basis ?? wanted) == wanted))
        {
            return;
        }

        // Among many sheets, the table wanted may be there and not have been recognised.
        var isUnexpected = kind == SourceKind.Deaths && options.Sheet is null && Left[0].Sheet.Name is not null;
        if (options.Basis is not null || isUnexpected)
        {
            warnings.Add($"{path}: the file has no {Figures.Word(wanted)}, so its {Figures.Word(Left[0].Basis!.Value)} were read.");
        }
    }

    /// <summary>Prefers counts to rates, both sexes to one, the best-matching heading, and totals to their parts.</summary>
    private void KeepPlainest()
    {
        _list.Prefer(candidate => !candidate.IsOfRates);
        _list.Prefer(candidate => candidate.Sex is null);
        _list.Prefer(candidate => candidate.Says(Vocabulary.Cumulative) == (options.Cumulative ?? false));
        _list.KeepMin(candidate => candidate.Block.HeadingMatch);
        _list.KeepMin(candidate => -candidate.Facets.Count(facet => Vocabulary.Everyone.IsMatch(Labels.Key(facet.Value))));
    }

    private void WarnOfDoubts(Candidate chosen)
    {
        if (chosen.Sex is { } sex && options.Filters.Count == 0)
        {
            warnings.Add($"{chosen.Sheet.Position}: the table is of one sex only ({sex}).");
        }

        if (chosen.Block is { HeadingMatch: HeadingMatch.Unrecognised, Fields: [{ Heading: var heading }] } && kind != SourceKind.Counts)
        {
            warnings.Add($"{chosen.Sheet.PlaceOf(heading)}: {heading.Quoted} does not say that it counts what is wanted, "
                + "but is the only series of numbers. 'columns.value' (--column value=HEADING) confirms it.");
        }
    }

    private void Require(Predicate<Candidate> test, Func<string> problem)
    {
        if (!_list.Prefer(test))
        {
            throw new InputException(path, problem()) { TableAbsent = true };
        }
    }
}
