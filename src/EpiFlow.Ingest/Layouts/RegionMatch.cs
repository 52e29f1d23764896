using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>Matches the setting <c>region</c> against the labels of a row or a table.</summary>
internal static class RegionMatch
{
    /// <summary>Whether it is one of the labels, or several together, as in "US/Georgia" or Eurostat's "T,NR,BE".</summary>
    public static bool Among(IReadOnlyList<string> labels, string region)
    {
        var keys = labels.Select(PlaceNames.Key).ToList();
        return keys.Contains(PlaceNames.Key(region)) || region.Split(',', '/').All(part => keys.Contains(PlaceNames.Key(part)));
    }
}
