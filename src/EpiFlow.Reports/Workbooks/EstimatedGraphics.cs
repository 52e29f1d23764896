using ClosedXML.Excel;
using ClosedXML.Excel.Drawings;
using ClosedXML.Graphics;

namespace EpiFlow.Reports.Workbooks;

/// <summary>Gives ClosedXML the <see cref="TextMetrics"/>, so that it loads no fonts.</summary>
internal sealed class EstimatedGraphics : IXLGraphicEngine
{
    private const double ScreenDpi = 96;
    private const double DescentShare = 0.2;

    public double GetTextHeight(IXLFontBase font, double dpiY) => TextMetrics.LineHeight(font.FontSize) * dpiY / ScreenDpi;

    public double GetTextWidth(string text, IXLFontBase font, double dpiX) =>
        TextMetrics.Width(text, font.FontSize, font.Bold) * dpiX / ScreenDpi;

    public double GetMaxDigitWidth(IXLFontBase font, double dpiX) => TextMetrics.DigitPixels * dpiX / ScreenDpi;

    public double GetDescent(IXLFontBase font, double dpiY) => DescentShare * GetTextHeight(font, dpiY);

    public GlyphBox GetGlyphBox(ReadOnlySpan<int> graphemeCluster, IXLFontBase font, Dpi dpi) => new(
        (float)GetTextWidth(char.ConvertFromUtf32(graphemeCluster[0]), font, dpi.X),
        (float)(GetTextHeight(font, dpi.Y) - GetDescent(font, dpi.Y)),
        (float)GetDescent(font, dpi.Y));

    public XLPictureInfo GetPictureInfo(Stream imageStream, XLPictureFormat expectedFormat) =>
        throw new NotSupportedException("A workbook's charts are native, and it has no pictures.");
}
