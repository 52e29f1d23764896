namespace EpiFlow.Ingest.LongTables;

/// <summary>What one source wants of a file.</summary>
internal sealed record SeriesRequest(SourceKind Kind, ReadOptions Options)
{
    /// <summary>The file is refused as soon as more counts than this have been kept.</summary>
    public int MaxCounts { get; init; } = Limits.LongRows;

    /// <summary>Whether it names the columns of a long table of counts by period.</summary>
    public bool IsLong => Kind.IsSeries() && (Options.Columns.Place is not null || Options.Columns.AsOf is not null);
}
