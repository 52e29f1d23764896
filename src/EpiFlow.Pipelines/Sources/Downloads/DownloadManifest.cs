using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>What was downloaded into an input folder. It only saves work: without it, files are downloaded again and compared.</summary>
internal sealed class DownloadManifest
{
    public const int Format = 1;

    private readonly string _path;
    private readonly Dictionary<string, ManifestEntry> _entries = new(StringComparer.OrdinalIgnoreCase);

    public DownloadManifest(string folder)
    {
        _path = Path.Combine(folder, "downloads.json");
        foreach (var entry in StoredJson.Read<Stored>(_path, Format)?.Files.OfType<ManifestEntry>() ?? [])
        {
            _entries[entry.File] = entry;
        }
    }

    public ManifestEntry? this[string file] => _entries.GetValueOrDefault(file);

    public void Record(ManifestEntry entry)
    {
        if (entry != this[entry.File])
        {
            _entries[entry.File] = entry;
            StoredJson.Write(_path, new Stored(Format, [.. _entries.Values.OrderBy(each => each.File, StringComparer.Ordinal)]));
        }
    }

    private sealed record Stored(int Format, IReadOnlyList<ManifestEntry?> Files);
}

/// <param name="File">The path from the input folder, with forward slashes.</param>
/// <param name="Address">The <see cref="Request.Id"/> of where it came from.</param>
/// <param name="Covers">Null for a file that is not a series of counts.</param>
internal sealed record ManifestEntry(string File, string Address, string Sha256, Validators? Validators, CoveredPeriods? Covers);

/// <summary>Which release a file is: two that agree in all of this are versions of one.</summary>
/// <param name="Source">The source that read it.</param>
/// <param name="Last">The end of its last period.</param>
internal sealed record CoveredPeriods(string Source, DateOnly Last, Ingest.Basis? Basis);
