using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Readers;

/// <summary>The place of a row. A country's own rows are those with no sub-region and no metropolitan area.</summary>
internal sealed record MobilityPlace(
    string Code, string Country, string Region, string District, string Metro, string Iso, string Fips, string Id)
{
    public bool IsCountry => Depth == 0;

    /// <summary>How many wider places it lies in.</summary>
    public int Depth => Math.Sign(Region.Length) + Math.Sign(District.Length) + Math.Sign(Metro.Length);

    /// <summary>A name that no other place has, such as <c>US/Georgia</c>.</summary>
    public string Path =>
        string.Join('/', new[] { Code.Length > 0 ? Code : Country, Region, District, Metro }.Where(part => part.Length > 0));

    /// <summary>Whether this is the place itself, not one inside it. Wider places may come first, as in <see cref="Path"/>.</summary>
    public bool IsCalled(string name)
    {
        string[] own = IsCountry
            ? [Code, Country, Id]
            : [Metro.Length > 0 ? Metro : District.Length > 0 ? District : Region, Iso, Fips, Id];
        string[] wider = [Code, Country, Region];
        var parts = name.Split('/');
        return Among(own, name) || (!IsCountry && Among(own, parts[^1]) && parts.SkipLast(1).All(part => Among(wider, part)));

        static bool Among(string[] names, string wanted) => names.Any(known => known.Length > 0 && Labels.Same(known, wanted));
    }
}
