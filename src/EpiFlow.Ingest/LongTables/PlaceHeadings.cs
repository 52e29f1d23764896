using System.Text.RegularExpressions;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>Recognises the columns of places' codes, names and populations by their usual headings.</summary>
internal static class PlaceHeadings
{
    private const string Place = "(location|place|region|area|geography|geo|country|nation|state|province|county|district|jurisdiction"
        + "|city|town|municipality|territory|bundesland)s?";

    public static bool IsPlace(Field field) => PlaceHeading.IsMatch(field.Key);

    public static bool IsPopulation(Field field) => PopulationHeading.IsMatch(field.Key);

    /// <summary>The column that identifies places: codes before a plain heading, and that before names.</summary>
    public static Field? Codes(IEnumerable<Field> places) => places.MinBy(field => IsName(field) ? 2 : IsCode(field) ? 0 : 1);

    /// <summary>The column of the names that go with some codes, such as <c>location_name</c> beside <c>location</c>.</summary>
    public static Field? NamesOf(Field codes, IEnumerable<Field> places) => IsName(codes)
        ? null
        : places.Where(field => field != codes && !IsCode(field))
            .FirstOrDefault(field => Stem(field) == Stem(codes) || Stem(field).Length == 0 || Stem(codes).Length == 0);

    private static bool IsName(Field field) => field.Key.EndsWith("name", StringComparison.Ordinal);

    private static bool IsCode(Field field) => Stem(field) != field.Key && !IsName(field);

    private static string Stem(Field field) => Suffix.Replace(field.Key, "");

    private static Regex Suffix { get; } = Pattern.Of("[ .-]?(code|id|name|fips)$");

    private static Regex PlaceHeading { get; } = Pattern.Of($"^({Place}([ .-]?(code|id|name|value|of [a-z ]+))?|code|name|fips)$");

    private static Regex PopulationHeading { get; } =
        Pattern.Of("^((total|resident) )?(population|pop|inhabitants|residents|einwohner)( ?(size|total|estimate|[0-9]{4}))?$");
}
