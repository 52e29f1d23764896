using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Elements;

namespace EpiFlow.Reports.Svg;

/// <summary>A chart as a picture for a slide, which says by itself what it shows and where the data came from.</summary>
internal static class SvgFile
{
    private const int Width = 960;
    private const int Height = 540;
    private const int Margin = 32;

    /// <summary>A generous mean width of a letter, as a share of the font's size.</summary>
    private const double LetterWidth = 0.55;

    /// <param name="subtitle">What is counted, and where.</param>
    /// <param name="credit">The sources, and the run.</param>
    public static string Of(Chart chart, string subtitle, string credit)
    {
        List<Element> texts = [];
        var top = Margin - 8.0;
        AddLines(Wrapped(chart.Title, 22), 22, ref top, bold: true);
        AddLines(Wrapped(subtitle, 15), 15, ref top);
        top += 10;
        AddLines([chart.Horizontal ? chart.X.Name : chart.ValueTitle], 13, ref top);

        var credits = Wrapped(credit, 12);
        var legend = LegendRows(chart);
        var bottom = Height - Margin - (credits.Count * 16) - (legend.Count * 22) - 36.0;
        var below = bottom + 22;
        AddLines([chart.Horizontal ? chart.ValueTitle : chart.X.Name], 13, ref below, centred: true);
        foreach (var row in legend)
        {
            below += 22;
            texts.Add(new Element("g", row).With("transform", FormattableString.Invariant($"translate(0 {below - 4:0})")));
        }

        below += 6;
        AddLines(credits, 12, ref below);

        var plot = new Plot(chart);
        var left = Margin + 8 + (plot.LabelLength * 13 * LetterWidth);
        var frame = new FixedFrame(left, top + 16, Width - Margin - 10 - left, bottom - top - 16);
        var background = new Element("rect").With("width", Width).With("height", Height).With("fill", "#FFFFFF");
        Element[] description = [new("title", chart.Title), new("desc", subtitle)];
        var picture = new Element("svg", description, background, plot.Draw(frame), texts)
            .With("xmlns", "http://www.w3.org/2000/svg").With("role", "img")
            .With("width", Width).With("height", Height).With("viewBox", $"0 0 {Width} {Height}")
            .With("font-family", "Arial, Helvetica, sans-serif").With("font-size", 13);
        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{picture}\n";

        void AddLines(List<string> lines, int size, ref double y, bool bold = false, bool centred = false)
        {
            foreach (var line in lines)
            {
                y += size * 1.35;
                texts.Add(new Element("text", line).With("x", centred ? Width / 2 : Margin).With("y", y).With("font-size", size)
                    .With("text-anchor", centred ? "middle" : null)
                    .With("font-weight", bold ? "bold" : null).With("fill", $"#{(bold ? Palette.Ink : Palette.Grey)}"));
            }
        }
    }

    /// <summary>At most three lines, so that a long title leaves room for the plot.</summary>
    private static List<string> Wrapped(string text, int size)
    {
        var maxLength = (Width - (2 * Margin)) / (size * LetterWidth);
        List<string> lines = [];
        foreach (var word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && lines[^1].Length + word.Length < maxLength)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines.Count > 3 ? [lines[0], lines[1], $"{lines[2]} …"] : lines;
    }

    private static List<List<Element>> LegendRows(Chart chart)
    {
        List<List<Element>> rows = [];
        var x = double.PositiveInfinity;
        foreach (var (name, key) in Pens.Legend(chart))
        {
            var width = (2 * Pens.KeyHalfWidth) + 20 + (name.Length * 13 * LetterWidth);
            if (x + width > Width - Margin)
            {
                rows.Add([]);
                x = Margin;
            }

            var label = new Element("text", name).With("x", Pens.KeyHalfWidth + 6).With("y", 4).With("fill", $"#{Palette.Ink}");
            var shift = FormattableString.Invariant($"translate({x + Pens.KeyHalfWidth:0} 0)");
            rows[^1].Add(new Element("g", key, label).With("transform", shift));
            x += width;
        }

        return rows;
    }
}
