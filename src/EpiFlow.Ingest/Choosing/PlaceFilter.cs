using System.Text.RegularExpressions;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Choosing;

/// <summary>Keeps the tables of the region that was asked for, or else of the file's own country.</summary>
internal sealed class PlaceFilter(string path, SourceKind kind, ReadOptions options, ReadLog log)
{
    /// <param name="list">The candidates.</param>
    /// <param name="otherPlaces">Places whose tables were set aside as not asked for, which an error should still list.</param>
    public void Apply(Shortlist list, IEnumerable<string> otherPlaces)
    {
        if (options.Region is not { } region)
        {
            KeepOwnCountry(list);
        }
        else if (list.Left is [{ Places: [] } only] && !only.IsOf(region) && !otherPlaces.Any())
        {
            log.Warn(path, $"the file does not say what place it covers, so it was taken to be '{region}'.");
        }
        else
        {
            var places = list.Left.SelectMany(candidate => candidate.Places.Count > 0 ? candidate.Places : candidate.OwnLabels);
            list.Require(
                candidate => candidate.IsOf(region),
                () => $"there is no such table for the region '{region}'. It has {Labels.List(places.Concat(otherPlaces), region)}.");
        }
    }

    /// <summary>
    /// ONS gives a region's deaths by week, by day, and for Wales again among the countries of the UK. The first is wanted.
    /// </summary>
    public static void PreferWeeklyRows(Shortlist list)
    {
        if (list.Left.All(candidate => candidate.Block.IsOfPlace))
        {
            list.Prefer(candidate => candidate.Layout.Time?.IsWeekly == true);
            list.Prefer(candidate => candidate.TitledPlace != "uk");
        }
    }

    /// <summary>Warns where the region asked for has no row of its own, so that the one read is of a place inside it.</summary>
    public void Check(Candidate chosen)
    {
        var country = chosen.Facets.FirstOrDefault(facet =>
            Country.IsMatch(facet.Heading) && PlaceNames.Same(facet.Value, options.Region ?? ""));
        var part = chosen.Facets.FirstOrDefault(facet => Province.IsMatch(facet.Heading) && !Country.IsMatch(facet.Heading));
        if (country is not null && part is not null && options.Filters.Count == 0 && !PlaceNames.Same(part.Value, country.Value))
        {
            log.Warn(chosen.Sheet.Position, $"the only rows of '{country.Value}' are those of '{part.Value}', which were read.");
        }
    }

    /// <summary>ONS's releases are of England and Wales, and add tables of the two apart and of the UK. CDC's add the states.</summary>
    private void KeepOwnCountry(Shortlist list)
    {
        if (kind == SourceKind.Population)
        {
            return;
        }

        list.Prefer(candidate => !(candidate.IsOf("UK") && list.Left.Any(other => other.Sheet.Name != candidate.Sheet.Name)));

        // A sheet that has lost the title naming its place stays in the running, since it may be the one wanted.
        var sheets = list.Left.Where(IsWhole).Select(candidate => candidate.Sheet.Name).ToHashSet();
        list.Prefer(candidate => IsWhole(candidate) || (sheets.Count > 0 && HasLostPlace(candidate)));

        bool HasLostPlace(Candidate candidate) => candidate.Places is [] && !sheets.Contains(candidate.Sheet.Name);

        static bool IsWhole(Candidate candidate) => candidate.IsOf("England and Wales") || candidate.IsOf("United States");
    }

    private static Regex Country { get; } = Pattern.Of("country");

    private static Regex Province { get; } = Pattern.Of("provinc|state|county|sub.?region");
}
