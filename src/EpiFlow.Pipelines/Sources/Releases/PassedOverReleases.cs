using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Pipelines.Sources.Releases;

/// <summary>Warns of each release that may be newer than the one in use, but was passed over as empty, blank or outranked.</summary>
/// <param name="inUse">The release in use.</param>
/// <param name="asOf">The date after which releases do not count, if any.</param>
/// <param name="files">The files that have counts, by path.</param>
internal sealed class PassedOverReleases(SourceVintage inUse, DateOnly? asOf, IReadOnlyDictionary<string, InputFile> files)
{
    /// <summary>Files that were copied or downloaded together are saved within this time of each other, in any order.</summary>
    private static readonly TimeSpan SavedTogether = TimeSpan.FromHours(1);

    private string InUse => files[inUse.Path].Name;

    /// <summary>A file without the table is an early release only if its other tables show that it is.</summary>
    public IEnumerable<string> WithoutTable(IEnumerable<InputException> errors)
    {
        foreach (var error in errors)
        {
            if (error.LastDateSeen is null)
            {
                yield return $"{error.Position} may be newer than {InUse} but was passed over: {error.Problem}";
            }
            else if (error.LastDateSeen > inUse.Last && !(error.LastDateSeen > asOf))
            {
                yield return $"{error.Position} is newer than {InUse} but was passed over: {error.Problem}";
            }
        }
    }

    /// <summary>The last vintage to be issued by a date, if that is not the one in use.</summary>
    public IEnumerable<string> IssuedLater(IEnumerable<SourceVintage> vintages, DateOnly? issuedBy)
    {
        var later = vintages.Where(vintage =>
            vintage.Issued > inUse.Issued && !(vintage.Issued > issuedBy) && !(vintage.Last > inUse.Last));
        if (later.MaxBy(vintage => vintage.Issued) is { } outranked)
        {
            var cause = outranked.Last is { } end ? $"it ends on {Figures.Text(end)}" : outranked.Problem?.Message ?? "it has no counts";
            yield return $"{outranked.Path}: the vintage of {Figures.Text(outranked.Issued!.Value)} is newer than that of "
                + $"{Figures.Text(inUse.Issued!.Value)} but was passed over: {cause.TrimEnd('.')}.";
        }
    }

    /// <summary>Files have no date of issue, so one that ends no later than the one in use can only be suspected of being newer.</summary>
    /// <param name="others">The other releases on the same basis, newest first.</param>
    public IEnumerable<string> Outranked(IReadOnlyList<SourceVintage> others)
    {
        var undated = others.Where(other => other.Issued is null && files[other.Path].Sha256 != files[inUse.Path].Sha256).ToList();
        if (undated.Count == 0)
        {
            yield break;
        }

        var last = Figures.Text(inUse.Last!.Value);
        var lastPositive = LastPositive(inUse);
        var saved = File.GetLastWriteTimeUtc(inUse.Path);
        if (undated.Find(other => other.Last == inUse.Last) is { } twin)
        {
            yield return $"{twin.Path} and {InUse} both end on {last}. If one is a newer release, its newest period is blank: "
                + "download it again. Otherwise remove one.";
        }
        else if (undated.Find(other => LastPositive(other) > lastPositive) is { } fuller)
        {
            yield return $"{fuller.Path} has counts up to {Figures.Text(LastPositive(fuller)!.Value)} but was passed over for {InUse}, "
                + $"which has only zeros from then to {last}. If those stand for periods to come, leave them blank or remove that file.";
        }
        else if (asOf is null && undated.Find(other => File.GetLastWriteTimeUtc(other.Path) > saved + SavedTogether) is { } recent)
        {
            yield return $"{recent.Path} was saved after {InUse} but was passed over: it ends on {Figures.Text(recent.Last!.Value)}, "
                + $"before {last}. If it is the newer release, check the dates in both.";
        }
    }

    private static DateOnly? LastPositive(SourceVintage vintage) => vintage.Regions.Values.Max(region => region.Counts?.LastPositive);
}
