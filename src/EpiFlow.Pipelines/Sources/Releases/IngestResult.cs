using System.Text.Json.Serialization;
using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration.Data;

namespace EpiFlow.Pipelines.Sources.Releases;

/// <summary>Every source as a tidy table, with where it came from.</summary>
internal sealed record IngestResult(IReadOnlyList<SourceData> Sources)
{
    /// <summary>The date after which all data were left out, if any.</summary>
    public DateOnly? AsOf { get; init; }

    [JsonIgnore]
    public IEnumerable<string> Warnings => Sources.SelectMany(source => source.Table.Warnings);

    /// <summary>For the report: how each source was read, in the words of <c>epiflow read --explain</c>.</summary>
    [JsonIgnore]
    public IEnumerable<string> Notes => Sources.Where(source => source.Table.Explanation.Count > 0)
        .Select(source => $"How '{source.Name}' was read from {source.Position}. {string.Join(' ', source.Table.Explanation)}");

    public SourceData Source(string name) => Sources.First(source => source.Name == name);
}

/// <param name="Name">The source's name in the pipeline file.</param>
/// <param name="Kind">Its kind, as the pipeline file writes it.</param>
/// <param name="Table">Its data.</param>
/// <param name="Files">The files that gave the data: the newest release, then any that supplied earlier periods.</param>
internal sealed record SourceData(string Name, string Kind, TidyTable Table, IReadOnlyList<InputFile> Files)
{
    /// <summary>The last day that the data cover; null for a table without dates.</summary>
    public DateOnly? LastDate { get; init; }

    /// <summary>The release before the one in use, against which <see cref="Revisions"/> were found.</summary>
    public string? PreviousFile { get; init; }

    /// <summary>The last day that the release before the one in use covered, which is the same day if it was only issued again.</summary>
    public DateOnly? PreviousLastDate { get; init; }

    public IReadOnlyList<Revision> Revisions { get; init; } = [];

    /// <summary>The latest releases before the one in use, newest first.</summary>
    public IReadOnlyList<ReleaseTotals> EarlierReleases { get; init; } = [];

    /// <summary>The <c>as_of</c> date of the vintage in use, where the file has such a column.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateOnly? Issued { get; init; }

    /// <summary>
    /// Each region's own data, by code in the file's order and all over the same periods; null unless the source is read by region.
    /// This source's own table then has no rows, only the warnings that hold for every region.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, SourceData>? Regions { get; init; }

    /// <summary>The name of the region that these data are of, where the file gives one beside its code.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? RegionName { get; init; }

    /// <summary>Why a region has no counts, or why a source that is read by region has no regions.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Problem { get; init; }

    /// <summary>The regions that a source of the kind <c>regions</c> lists; empty for any other kind.</summary>
    [JsonIgnore]
    public IReadOnlyList<ListedPlace> Places => Kind == SourceSettings.Word(SourceKind.Regions) ? Table.Places() : [];

    /// <summary>The file, for messages.</summary>
    [JsonIgnore]
    public string Position => Files[0].Name;
}

/// <param name="Name">The path from the input folder, with forward slashes.</param>
/// <param name="Sha256">The hash of its content, in lower-case hexadecimal.</param>
/// <param name="Bytes">Its size.</param>
internal sealed record InputFile(string Name, string Sha256, long Bytes);
