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

    /// <summary>How a sheet shows the numbers. A CSV file ignores it and keeps every digit.</summary>
    public NumberFormat Format { get; } = format ?? NumberFormats.Significant;
}

/// <summary>Text that leads to another sheet of the workbook.</summary>
internal sealed record SheetLink(string Sheet);
