namespace EpiFlow.Ingest.Values;

/// <summary>Compares the names of places. ONS gives a code in some layouts and only a name in others, and has changed some names.</summary>
internal static class PlaceNames
{
    /// <summary>Each row is one place: its GSS code, then its names in ONS's tables.</summary>
    private static readonly string[][] OnsPlaces =
    [
        ["K02000001", "UK", "United Kingdom"],
        ["K04000001", "England and Wales", "England, Wales and non-residents"],
        ["E92000001", "England"],
        ["W92000004", "Wales"],
        ["S92000003", "Scotland"],
        ["N92000002", "Northern Ireland"],
        ["E12000001", "North East"],
        ["E12000002", "North West"],
        ["E12000003", "Yorkshire and The Humber"],
        ["E12000004", "East Midlands"],
        ["E12000005", "West Midlands"],
        ["E12000006", "East of England", "East"],
        ["E12000007", "London"],
        ["E12000008", "South East"],
        ["E12000009", "South West"],
    ];

    private static readonly Dictionary<string, string> Codes = OnsPlaces
        .SelectMany(names => names, (names, name) => KeyValuePair.Create(Labels.Key(name), Labels.Key(names[0])))
        .ToDictionary();

    /// <summary>A text that is equal for all the spellings of one place.</summary>
    public static string Key(string place) => Codes.GetValueOrDefault(Plain(place)) ?? Plain(place);

    public static bool Same(string first, string second) => Key(first) == Key(second);

    /// <summary>The GSS code of one of the places in ONS's weekly tables; null for any other.</summary>
    public static string? Code(string place) => Codes.GetValueOrDefault(Plain(place))?.ToUpperInvariant();

    /// <summary>Whether it is one of the places in ONS's weekly tables.</summary>
    public static bool IsKnown(string place) => Codes.ContainsKey(Plain(place));

    private static string Plain(string place) => Labels.Key(place).Replace("&", "and", StringComparison.Ordinal);
}
