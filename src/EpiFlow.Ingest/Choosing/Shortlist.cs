using EpiFlow.Ingest.Layouts;

namespace EpiFlow.Ingest.Choosing;

/// <summary>The candidates that have not been ruled out, and the message that lists them for a user who must choose.</summary>
internal sealed class Shortlist(string path, IEnumerable<Candidate> candidates)
{
    private const int MaxListed = 8;

    private List<Candidate> _left = [.. candidates];

    public IReadOnlyList<Candidate> Left => _left;

    public void Drop(Predicate<Candidate> test) => _left.RemoveAll(test);

    /// <summary>Keeps those that pass, if any do, and returns whether any did.</summary>
    public bool Prefer(Predicate<Candidate> test)
    {
        var passing = _left.FindAll(test);
        _left = passing.Count > 0 ? passing : _left;
        return passing.Count > 0;
    }

    /// <summary>Keeps those that pass. If none does, the file lacks the table wanted.</summary>
    public void Require(Predicate<Candidate> test, Func<string> problem)
    {
        if (!Prefer(test))
        {
            throw new InputException(path, problem()) { TableAbsent = true };
        }
    }

    public Shortlist Copy() => new(path, _left);

    /// <summary>The candidate with this number in the listing.</summary>
    public Candidate Numbered(int number) =>
        _left.ElementAtOrDefault(number - 1) ?? throw new InputException(path, $"there is no table {number}. {Listing()}");

    public void KeepMin<T>(Func<Candidate, T> rank) => _left = [.. _left.GroupBy(rank).MinBy(group => group.Key)!];

    /// <summary>Of three or more labels, one that is not known may be the total of the others.</summary>
    public bool AreSexesOfOneTable() =>
        _left.All(candidate => candidate.Sex is { } sex && (_left.Count == 2 || IsPart(sex)))
        && _left.DistinctBy(candidate => candidate.Sex).Count() == _left.Count
        && _left.DistinctBy(candidate => string.Join('|', candidate.Places)).Count() == 1;

    public string Listing()
    {
        var lines = _left.Take(MaxListed).Select((candidate, index) => $"\n  {index + 1}. {candidate.Origin}");
        var more = _left.Count > MaxListed ? $"\n  and {_left.Count - MaxListed} more" : "";
        return $"The file has:{string.Concat(lines)}{more}";
    }

    public string Ambiguity(SourceKind kind) => $"{_left.Count} tables could be the one wanted. {Remedy(kind)}. {Listing()}";

    private static bool IsPart(string sex) =>
        Subjects.SexIn(sex) is not null || Vocabulary.OtherSex.IsMatch(sex) || Vocabulary.Unknown.IsMatch(sex);

    /// <summary>The setting that tells those left apart.</summary>
    private string Remedy(SourceKind kind)
    {
        var differing = _left.SelectMany(candidate => candidate.Facets).Distinct()
            .CountBy(facet => facet.Heading)
            .Where(values => values.Value > 1 && values.Key.Length > 0)
            .Select(values => values.Key);
        if (differing.OrderBy(Vocabulary.Sex.IsMatch).FirstOrDefault() is { } heading)
        {
            return heading switch
            {
                _ when kind.IsOfDeaths() && Causes.IsCauseColumn(new Facet(heading, "")) => $"Choose with {ReadOptions.Name("cause")}",
                _ when _left[0].Layout.Panel.Named(heading)?.Mostly(cell => TimeRole.None.Fits(cell)) == true =>
                    $"They differ in the dates under '{heading}': if these are dates of issue, set 'columns.as_of' (--column as_of=HEADING)"
                        + ", or else choose with 'filters' (--filter)",
                _ when Vocabulary.Place.IsMatch(heading) =>
                    $"They differ in '{heading}': choose with {ReadOptions.Name("region")}, or add them up with {ReadOptions.Name("sum")}",
                _ => $"They differ in '{heading}': choose with 'filters' (--filter), or add them up with {ReadOptions.Name("sum")}",
            };
        }

        if (_left.DistinctBy(candidate => candidate.Sheet.Name).Count() > 1)
        {
            return $"Choose with {ReadOptions.Name("sheet")}";
        }

        return _left.All(candidate => !candidate.Block.IsWide && candidate.Layout == _left[0].Layout)
            && _left.DistinctBy(candidate => candidate.Block.Fields[0].Key).Count() == _left.Count
            ? "Choose with 'columns.value' (--column value=HEADING)"
            : $"Choose by number with {ReadOptions.Name("table")}";
    }
}
