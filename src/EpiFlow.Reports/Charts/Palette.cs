namespace EpiFlow.Reports.Charts;

/// <summary>Colours that stay distinct with colour blindness and in grey print, after the UK Analysis Function's palette.</summary>
internal static class Palette
{
    public const string Navy = "12436D";
    public const string Ink = "222222";
    public const string Grey = "595959";
    public const string Rule = "D9D9D9";
    public const string Orange = "F46A25";

    private static readonly Style[] Categories =
    [
        new(Navy),
        new(Orange, Dash.Dashed, Marker.Square),
        new("28A197", Dash.Dotted, Marker.Triangle),
        new("801650", Dash.DashDot, Marker.Diamond),
        new("3D3D3D", Dash.LongDash, Marker.Cross),
        new("A285D1", Dash.ShortDash, Marker.Plus),
    ];

    public static Style Main => Categories[0];

    public static Style Contrast => Categories[1];

    public static Style OuterBand { get; } = new("CFE0F0");

    public static Style InnerBand { get; } = new("8FB6DA");

    public static Style Observed { get; } = new(Ink);

    public static Style Later { get; } = new("C74E00", Marker: Marker.Diamond);

    public static Style Incomplete { get; } = new("801650", Marker: Marker.Triangle);

    public static Style Reference { get; } = new(Grey, Dash.ShortDash, Width: 1);

    /// <summary>Beyond six, the colours return with other dashes.</summary>
    public static Style Category(int index) =>
        Categories[index % Categories.Length] with { Dash = Categories[(index + (index / Categories.Length)) % Categories.Length].Dash };
}
