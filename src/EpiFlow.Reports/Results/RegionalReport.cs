namespace EpiFlow.Reports.Results;

/// <summary>Everything that is published about one run of a pipeline with regions.</summary>
internal sealed record RegionalReport
{
    private const string UnnamedTotal = "All regions";

    public required string Title { get; init; }

    /// <summary>In the pipeline's order, without their total.</summary>
    public required IReadOnlyList<RegionReport> Regions { get; init; }

    public required Provenance Provenance { get; init; }

    /// <summary>The total over the regions. Its report may have no variants.</summary>
    public RegionReport? Total
    {
        get => field is { Place: var whole } && !TotalIsLocation && whole.Name == whole.Code
            ? field with { Place = whole with { Name = UnnamedTotal } }
            : field;
        init;
    }

    /// <summary>Whether the source publishes the total under a code of its own, which makes it one of the locations.</summary>
    public bool TotalIsLocation { get; init; }

    public Subject Subject { get; init; } = new();

    public bool Synthetic { get; init; }

    /// <summary>Those that concern the whole run. A region's own are in its report.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The total, if there is one, and then the regions.</summary>
    public IReadOnlyList<RegionReport> All => Total is null ? Regions : [Total, .. Regions];

    /// <summary>What a sentence calls the regions together, such as a nation's name; null where nothing names them.</summary>
    public string? WholeName => Subject.Area ?? (Total is { Place.Name: not UnnamedTotal and var name } ? name : null);

    /// <summary>The places that the source knows.</summary>
    public IReadOnlyList<RegionReport> Locations => TotalIsLocation ? All : Regions;

    /// <summary>The reports of <see cref="All"/>, where they have one.</summary>
    public IEnumerable<RunReport> Reports => All.Select(region => region.Report).OfType<RunReport>();

    /// <summary>The report of a run with a single location, which is published in full; otherwise null.</summary>
    public RunReport? Sole => Locations is [{ Report: { } report } region]
        ? report with { Place = region.Place, Warnings = [.. Warnings.Union(report.Warnings)] }
        : null;
}

/// <summary>What became of one region.</summary>
/// <param name="Status"><see cref="Ok"/>, or a word for what went wrong.</param>
/// <param name="Reason">What went wrong, in a sentence.</param>
/// <param name="Report">Null where it has no results.</param>
internal sealed record RegionReport(Place Place, string Status, string? Reason, RunReport? Report)
{
    public const string Ok = "ok";

    /// <summary>The status of a region for which the source has no counts.</summary>
    public const string NoData = "no_data";

    public bool IsOk => Status == Ok;
}
