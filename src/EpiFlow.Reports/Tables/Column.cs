using System.Globalization;

namespace EpiFlow.Reports.Tables;

/// <summary>Named values: text, numbers, dates, booleans or links. Null is missing, and so is a number that is not finite.</summary>
internal sealed class Column(string name, IReadOnlyList<object?> values, NumberFormat? format = null)
{
    public string Name { get; } = name;

    public IReadOnlyList<object?> Values { get; } = [.. values.Select(value => value switch
    {
        int whole => (double)whole,
        double number when !double.IsFinite(number) => null,
        _ => value,
    })];

    /// <summary>How a page shows the numbers. A CSV file ignores it and keeps every digit.</summary>
    public NumberFormat Format { get; } = format ?? NumberFormats.Significant;

    /// <summary>Whether a page shows it as words, and not as numbers or dates.</summary>
    public bool IsText { get; } = values.FirstOrDefault(value => value is not null) is string or bool or PageLink;

    public bool HasValues => Values.Any(value => value is not null);

    /// <summary>One of the values as a page shows it, with a date at its widest.</summary>
    public string Shown(object? value) => value switch
    {
        double number => number.ToString(Format(number), CultureInfo.InvariantCulture),
        DateOnly date => date.ToString("dd MMM yyyy", CultureInfo.InvariantCulture),
        bool flag => flag ? "Yes" : "No",
        PageLink link => link.Page,
        _ => (string?)value ?? "",
    };
}

/// <summary>Text that leads to another page of the document.</summary>
internal sealed record PageLink(string Page);
