using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Releases;

/// <summary>
/// The releases of one source: the files of a folder, or the vintages in one file. They are ordered by the last period that each
/// holds, since files' names neither sort nor parse, and then by the date of issue.
/// </summary>
internal sealed class ReleaseFolder
{
    private readonly SourceSettings _source;
    private readonly string _folder;
    private readonly List<SourceVintage> _newestFirst;
    private readonly List<SourceVintage> _withoutCounts;
    private readonly List<InputException> _passedOver;
    private readonly Dictionary<string, InputFile> _files;

    /// <param name="source">The source.</param>
    /// <param name="folder">The input folder, from which files are named.</param>
    /// <param name="files">What was read from each of the source's files.</param>
    public ReleaseFolder(SourceSettings source, string folder, IReadOnlyList<ReleaseFile> files)
    {
        _source = source;
        _folder = folder;
        var basis = source.Options.Basis ?? Basis.Occurrences;
        var vintages = files.SelectMany(file => file.Vintages).ToList();
        _withoutCounts = vintages.FindAll(vintage => vintage.Last is null);
        _passedOver = [.. files.Select(file => file.Error).OfType<InputException>()];
        _newestFirst =
        [
            .. vintages.Where(vintage => vintage.Last is not null)
                .OrderByDescending(vintage => vintage.Last)
                .ThenByDescending(vintage => vintage.Issued)
                .ThenBy(vintage => vintage.Description.Basis != basis),
        ];

        // A damaged file may be the newest release, so only one that is sound and has no such table is passed over.
        var damaged = _passedOver.Find(error => !error.TableAbsent);
        if (damaged is not null || _newestFirst.Count == 0)
        {
            throw damaged ?? _passedOver[^1];
        }

        _files = files.Where(file => file.Error is null).ToDictionary(file => file.Path, file => SourceFiles.Describe(file.Path, folder));
    }

    /// <summary>One for each vintage, oldest first.</summary>
    public IReadOnlyList<Release> Releases =>
    [
        .. _newestFirst.DistinctBy(vintage => (vintage.Last, vintage.Issued)).Reverse()
            .Select(vintage => new Release(Name(vintage), vintage.Last!.Value) { Issued = vintage.Issued }),
    ];

    /// <summary>The newest release that ends by a date, with earlier periods from older ones. A lone release is cut at the date.</summary>
    /// <param name="asOf">The date; null for the newest of all.</param>
    /// <param name="issuedBy">Leaves out the vintages that were issued after this date.</param>
    public SourceData AsOf(DateOnly? asOf, DateOnly? issuedBy = null)
    {
        var isLone = _newestFirst.Count == 1;
        var known = _newestFirst.FindAll(vintage => (isLone || !(vintage.Last > asOf)) && !(vintage.Issued > issuedBy));
        if (known is not [var newest, ..] || LastBy(newest, asOf) is not { } last)
        {
            return issuedBy is not null && _source.IsByRegion ? NotYetIssued(issuedBy.Value) : throw NothingBy(asOf, issuedBy);
        }

        known.RemoveAll(vintage => vintage.Description.Basis != newest.Description.Basis || vintage.Issued > newest.Issued);
        var cut = new ReleaseCut(_source, known, last, _files);
        var passedOver = new PassedOverReleases(newest, asOf, _files);
        List<string> warnings =
        [
            .. passedOver.WithoutTable(_passedOver),
            .. passedOver.IssuedLater(_newestFirst.Concat(_withoutCounts), issuedBy ?? asOf),
            .. passedOver.Outranked(known[1..]),
        ];
        return _source.IsByRegion ? cut.AllRegions(warnings) : cut.Whole(warnings);
    }

    /// <summary>The end of a release's last period that ends by a date; null if none does.</summary>
    private static DateOnly? LastBy(SourceVintage vintage, DateOnly? asOf)
    {
        var last = vintage.Last!.Value;
        var days = vintage.Description.PeriodDays;
        if (asOf is { } date && date < last)
        {
            last = last.AddDays(-days * ((last.DayNumber - date.DayNumber + days - 1) / days));
        }

        return last >= vintage.First ? last : null;
    }

    /// <summary>A second series may have begun later than the first, and its absence until then is no fault.</summary>
    private SourceData NotYetIssued(DateOnly issuedBy)
    {
        var oldest = _newestFirst[^1];
        return new SourceData(_source.Name, SourceSettings.Word(_source.Kind), oldest.Description, [_files[oldest.Path]])
        {
            Regions = new Dictionary<string, SourceData>(),
            Problem = $"{Name(oldest)}: the source '{_source.Name}' had not been issued by {Figures.Text(issuedBy)}.",
        };
    }

    private InputException NothingBy(DateOnly? asOf, DateOnly? issuedBy)
    {
        var oldest = _newestFirst[^1];
        var earliest = _newestFirst.Count == 1 ? oldest.First : oldest.Last;
        var problem = earliest > asOf
            ? $"has nothing that ends by {Figures.Text(asOf.Value)}; the earliest that it has ends on {Figures.Text(earliest.Value)}"
            : $"has nothing that was issued by {Figures.Text(issuedBy!.Value)}, as the first series was";
        return new InputException(oldest.Path, $"the source '{_source.Name}' {problem}. Give a later --as-of.");
    }

    private string Name(SourceVintage vintage) => PortablePath.From(_folder, vintage.Path);
}
