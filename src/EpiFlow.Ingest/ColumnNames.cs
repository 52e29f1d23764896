namespace EpiFlow.Ingest;

/// <summary>The headings of columns that cannot be recognised by themselves.</summary>
internal sealed record ColumnNames
{
    public string? Date { get; init; }

    public string? Year { get; init; }

    public string? Week { get; init; }

    public string? Day { get; init; }

    public string? Age { get; init; }

    public string? Cohort { get; init; }

    /// <summary>One column of counts, or several that are each a cohort.</summary>
    public IReadOnlyList<string> Value { get; init; } = [];

    public IEnumerable<string> All() => new[] { Date, Year, Week, Day, Age, Cohort }.OfType<string>().Concat(Value);
}
