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

    /// <summary>The codes of places. Naming it asks for every place, unless a region is chosen.</summary>
    public string? Place { get; init; }

    /// <summary>The names that go with the codes of places.</summary>
    public string? Name { get; init; }

    /// <summary>The date on which each row's vintage was issued.</summary>
    public string? AsOf { get; init; }

    public IEnumerable<string> All() => new[] { Date, Year, Week, Day, Age, Cohort }.OfType<string>().Concat(Value);
}
