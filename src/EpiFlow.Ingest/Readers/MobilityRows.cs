using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Readers;

/// <summary>Keeps, of all the rows of a mobility report, only those of the few places that may be the one wanted.</summary>
internal sealed class MobilityRows(string path, string? region, MobilityColumns columns)
{
    private const int MaxKept = 200_000;
    private const int MaxNamed = 20_000;

    private readonly Dictionary<string, (MobilityPlace Place, List<Cell[]> Rows)> _kept = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _named = [];
    private int _keptRows;

    /// <summary>Keeps a row if its place may be the one wanted, and returns false if no row of that place can be.</summary>
    public bool Offer(Cell[] row)
    {
        var isData = DateText.Any(row.At(columns.Date)) is not null
            || (columns.Values.Any(value => NumberText.IsNumber(row.At(value.Column))) && !IsSumOfDays(row));
        if (!isData)
        {
            return true;
        }

        var place = columns.PlaceOf(row);
        if (_named.Count < MaxNamed)
        {
            _named.Add(place.Path);
        }

        if (!MayBeWanted(place))
        {
            return false;
        }

        if (++_keptRows > MaxKept)
        {
            throw new InputException(path, $"more than {MaxKept} rows are of that region.");
        }

        _kept.TryAdd(place.Path, (place, []));
        _kept[place.Path].Rows.Add(row);
        return true;
    }

    /// <summary>A country outranks a region of the same name, and a region its districts.</summary>
    public (MobilityPlace Place, List<Cell[]> Rows) Choose(ICollection<string> warnings)
    {
        var widest = _kept.Values.GroupBy(entry => entry.Place.Depth).MinBy(level => level.Key);
        if (widest?.ToList() is not [var only] || (region is null && !only.Place.IsCountry && _named.Count > 1))
        {
            throw new InputException(path, Problem());
        }

        if (region is not null && _kept.Count > 1)
        {
            var others = Labels.List(_kept.Keys.Except([only.Place.Path]));
            warnings.Add($"{path}: '{region}' was taken to be '{only.Place.Path}'. It could also be {others}.");
        }

        return only;
    }

    private static bool IsSumOfDays(Cell[] row) => Vocabulary.SumOfPeriods.IsMatch(Labels.Key(row.Filled().First().Text));

    /// <summary>With no region named, two places and two countries are enough to show whether there is a choice to make.</summary>
    private bool MayBeWanted(MobilityPlace place) => region is not null && columns.Place.Any(column => column >= 0)
        ? place.IsCalled(region)
        : _kept.ContainsKey(place.Path) || _kept.Count < 2 || (place.IsCountry && _kept.Values.Count(other => other.Place.IsCountry) < 2);

    private string Problem()
    {
        if (_named.Count == 0)
        {
            return "the report has no rows. Download it again.";
        }

        IEnumerable<string> names = _kept.Count > 0 && region is not null ? _kept.Keys : _named.OrderBy(name => name.Contains('/'));
        var known = Labels.List(names, region ?? "");
        return _kept.Count == 0
            ? $"there is no region '{region}'. Use a name or code as the file gives it; it has {known}."
            : $"there are several places to choose from. Set {ReadOptions.Name("region")} to one of {known}.";
    }
}
