using System.Collections;
using System.Globalization;
using System.Text;
using EpiFlow.Reports.Names;

namespace EpiFlow.Reports.Elements;

/// <summary>An element of HTML or SVG. All text and every attribute's value is escaped, so users' text cannot become markup.</summary>
/// <param name="tag">Its name, followed by its classes after dots, as in <c>p.note</c>.</param>
/// <param name="content">Text, elements, <see cref="Verbatim"/> code, sequences of these, and nulls, which are skipped.</param>
internal sealed class Element(string tag, params object?[] content)
{
    /// <summary>These close themselves when empty. HTML would take any other as still open.</summary>
    private static readonly HashSet<string> SelfClosing = ["meta", "link", "input", "path", "line", "circle", "rect"];

    private readonly List<(string Name, string Value)> _attributes = [];

    /// <summary>Adds an attribute, unless its value is null. A number keeps two decimals.</summary>
    public Element With(string name, object? value)
    {
        if (value is not null)
        {
            _attributes.Add((name, value is double number ? number.ToString("0.##", CultureInfo.InvariantCulture) : $"{value}"));
        }

        return this;
    }

    public override string ToString()
    {
        var text = new StringBuilder();
        Write(text);
        return text.ToString();
    }

    private static void Write(StringBuilder text, object? item)
    {
        switch (item)
        {
            case string words:
                Escape(text, words);
                break;
            case Element element:
                element.Write(text);
                break;
            case Verbatim verbatim:
                text.Append(verbatim.Code);
                break;
            case IEnumerable items:
                foreach (var each in items)
                {
                    Write(text, each);
                }

                break;
            case not null:
                throw new ArgumentException($"An element cannot hold a {item.GetType().Name}.", nameof(item));
        }
    }

    private static void Escape(StringBuilder text, string words)
    {
        foreach (var letter in SafeNames.Line(words))
        {
            _ = letter switch
            {
                '&' => text.Append("&amp;"),
                '<' => text.Append("&lt;"),
                '>' => text.Append("&gt;"),
                '"' => text.Append("&quot;"),
                _ => text.Append(letter),
            };
        }
    }

    private void Write(StringBuilder text)
    {
        var parts = tag.Split('.', StringSplitOptions.RemoveEmptyEntries);
        text.Append('<').Append(parts[0]);
        foreach (var (name, value) in parts.Length > 1 ? _attributes.Prepend(("class", string.Join(' ', parts[1..]))) : _attributes)
        {
            text.Append(' ').Append(name).Append("=\"");
            Escape(text, value);
            text.Append('"');
        }

        if (content.Length == 0 && SelfClosing.Contains(parts[0]))
        {
            text.Append("/>");
            return;
        }

        text.Append('>');
        Write(text, content);
        text.Append("</").Append(parts[0]).Append('>');
    }
}

/// <summary>The product's own styles or script, or markup that an <see cref="Element"/> has written. Never users' text.</summary>
internal sealed record Verbatim(string Code);
