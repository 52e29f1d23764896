using Microsoft.Data.Analysis;

namespace EpiFlow.Ingest.Tables;

/// <summary>A region in a list of them.</summary>
/// <param name="Code">As the file writes it, such as <c>01</c>.</param>
/// <param name="Name">Its name, or its code where the file has no names.</param>
/// <param name="Population">Null where the file gives none.</param>
internal sealed record ListedPlace(string Code, string Name, double? Population);

/// <summary>A list of regions as a tidy frame and back.</summary>
internal static class PlaceFrames
{
    private const string Code = "region";
    private const string Name = "name";
    private const string Population = "population";

    public static DataFrame Of(IReadOnlyList<ListedPlace> places) => new(
        new StringDataFrameColumn(Code, places.Select(place => place.Code)),
        new StringDataFrameColumn(Name, places.Select(place => place.Name)),
        new DoubleDataFrameColumn(Population, places.Select(place => place.Population)));

    public static IReadOnlyList<ListedPlace> Places(this TidyTable table) =>
        [.. table.Frame.Rows.Select(row => new ListedPlace((string)row[Code], (string)row[Name], (double?)row[Population]))];
}
