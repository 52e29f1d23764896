using EpiFlow.Ingest;
using EpiFlow.Ingest.Packing;
using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Reads a download as a run would, so that nothing enters the input folder that would stop one.</summary>
internal sealed class DownloadValidator(FetchScope scope)
{
    /// <summary>Reads a file as every source that would find it at <paramref name="destination"/>.</summary>
    /// <exception cref="InputException">One of them could not use it.</exception>
    public CoveredPeriods? Check(string path, string destination)
    {
        var readers = scope.Sources.Select(source => (Source: source, Target: Target.Of(source, scope.Input)))
            .Where(each => each.Target.Folder == Path.GetDirectoryName(destination) && each.Target.Takes(Path.GetFileName(destination)));
        List<CoveredPeriods> covered = [];
        InputException? absent = null;
        foreach (var (source, target) in readers)
        {
            var isSeries = SourceSettings.Series.Contains(source.Kind);
            try
            {
                covered.AddRange(Read(path, source) is { } coverage ? [coverage] : []);
            }
            catch (InputException error) when (error.TableAbsent && isSeries && target.HoldsMany)
            {
                absent = error;
            }
        }

        // An early release may lack a table, and is passed over. But text with no table at all is a server's apology.
        return covered.FirstOrDefault() ?? (absent is null || IsWorkbook(path) ? null : throw absent);
    }

    /// <summary>What a file that is already in place covers; null if it cannot be read.</summary>
    public CoveredPeriods? Of(string path)
    {
        try
        {
            return Check(path, path);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Null for a source that is not a series of counts.</summary>
    private CoveredPeriods? Read(string path, SourceSettings source)
    {
        if (!SourceSettings.Series.Contains(source.Kind))
        {
            _ = PlainSource.Read(path, source, scope.Cancellation);
            return null;
        }

        var file = ReleaseFile.Read(path, _ => VintageReader.Read(path, source.Kind, source.Options, scope.Cancellation));
        var newest = file.Vintages.MaxBy(vintage => vintage.Last) ?? throw file.Error!;
        return new CoveredPeriods(source.Name, newest.Last!.Value, newest.Description.Basis);
    }

    private bool IsWorkbook(string path)
    {
        using var stream = PackedFiles.Open(path, Limits.StreamedBytes, member: null, scope.Cancellation);
        return SheetFile.IsWorkbook(stream, path);
    }
}
