using System.Xml.Linq;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Names;

namespace EpiFlow.Reports.Workbooks.Drawing;

/// <summary>The small pieces of DrawingML that charts are made of. The schema fixes the order of every element's children.</summary>
internal static class Markup
{
    public static readonly XNamespace ChartSpace = "http://schemas.openxmlformats.org/drawingml/2006/chart";
    public static readonly XNamespace DrawingSpace = "http://schemas.openxmlformats.org/drawingml/2006/main";

    private const int UnitsPerPoint = 12_700;
    private const int UnitsPerDegree = 60_000;

    public static XElement C(string name, params object?[] content) => new(ChartSpace + name, content);

    public static XElement A(string name, params object?[] content) => new(DrawingSpace + name, content);

    public static XAttribute Prefix(string prefix, XNamespace space) => new(XNamespace.Xmlns + prefix, space);

    /// <summary>A chart element that is only its <c>val</c> attribute.</summary>
    public static XElement Val(string name, object value) => C(name, new XAttribute("val", value));

    public static XElement Fill(string? colour) =>
        colour is null ? A("noFill") : A("solidFill", A("srgbClr", new XAttribute("val", colour)));

    public static XElement Stroke(Style? style) => style is null
        ? A("ln", Fill(null))
        : A(
            "ln",
            new XAttribute("w", (int)(style.Width * UnitsPerPoint)),
            Fill(style.Colour),
            A("prstDash", new XAttribute("val", DashName(style.Dash))));

    public static XElement NumberFormat(string code) => C("numFmt", new XAttribute("formatCode", code), new XAttribute("sourceLinked", 0));

    public static XElement Title(string text, int points, bool bold, bool upright = false) => C(
        "title",
        C("tx", C(
            "rich",
            A("bodyPr", upright ? new XAttribute("rot", -90 * UnitsPerDegree) : null),
            A("p", A("pPr", Font("defRPr", points, bold)), A("r", Font("rPr", points, bold), A("t", SafeNames.Line(text)))))),
        Val("overlay", 0));

    public static XElement TextStyle(int points, bool slanted = false) => C(
        "txPr",
        A("bodyPr", slanted ? new XAttribute("rot", -45 * UnitsPerDegree) : null),
        A("p", A("pPr", Font("defRPr", points, bold: false))));

    public static string MarkerName(Marker marker) => marker switch
    {
        Marker.Cross => "x",
        Marker.Tick => "dash",
        _ => marker.ToString().ToLowerInvariant(),
    };

    private static string DashName(Dash dash) => dash switch
    {
        Dash.Dashed => "dash",
        Dash.Dotted => "sysDot",
        Dash.DashDot => "dashDot",
        Dash.LongDash => "lgDash",
        Dash.ShortDash => "sysDash",
        _ => "solid",
    };

    private static XElement Font(string name, int points, bool bold) => A(
        name, new XAttribute("sz", points * 100), new XAttribute("b", bold ? 1 : 0), Fill(Palette.Ink),
        A("latin", new XAttribute("typeface", "Arial")));
}
