namespace EpiFlow.Reports.Charts;

/// <summary>How a layer looks. The dash and the marker tell layers apart without their colour.</summary>
/// <param name="Colour">Six hexadecimal digits.</param>
/// <param name="Width">Of a line, in points.</param>
internal sealed record Style(string Colour, Dash Dash = Dash.Solid, Marker Marker = Marker.Circle, double Width = 2);

internal enum Dash
{
    Solid,
    Dashed,
    Dotted,
    DashDot,
    LongDash,
    ShortDash,
}

internal enum Marker
{
    Circle,
    Square,
    Triangle,
    Diamond,
    Cross,
    Plus,

    /// <summary>A short level line.</summary>
    Tick,
}
