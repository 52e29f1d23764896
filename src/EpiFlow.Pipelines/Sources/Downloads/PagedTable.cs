using CsvHelper;
using EpiFlow.Ingest;
using EpiFlow.Pipelines.Configuration.Data;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Gathers the pages of a web API into one CSV table, and refuses them unless they make up the whole of it.</summary>
internal sealed class PagedTable
{
    private readonly DownloadSettings _settings;
    private readonly SocrataQuery? _socrata;
    private readonly OrderedDictionary<string, int> _columns = [];
    private readonly List<string?[]> _rows = [];
    private readonly HashSet<string> _pages = [];
    private long _bytes;
    private long? _count;
    private string? _modified;

    /// <param name="request">The table's address.</param>
    /// <param name="settings">The source's settings.</param>
    public PagedTable(Request request, DownloadSettings settings)
    {
        _settings = settings;
        var isSocrata = settings.Paging == Paging.Socrata || (settings.Paging == Paging.Auto && SocrataQuery.Recognises(request.Address));
        _socrata = isSocrata ? new SocrataQuery(request) : null;
        Next = _socrata?.After(0) ?? request;
    }

    /// <summary>The request for the next page; null once the last has come.</summary>
    public Request? Next { get; private set; }

    /// <summary>Whether the address is known to be paged before any answer has come.</summary>
    public bool IsCertain => _socrata is not null;

    /// <summary>Whether the first answer is a page of a table, and not a file to keep as it is.</summary>
    public bool Takes(string path)
    {
        try
        {
            return IsCertain || (TablePage.IsJson(path) && TablePage.FromJson(path) is not null);
        }
        catch (DownloadException)
        {
            // It is then refused as any unreadable file is, and kept for the user to look at.
            return false;
        }
    }

    /// <summary>Adds the answer to <see cref="Next"/>. One that cannot be read changes nothing, and so can be asked for again.</summary>
    public void Add(string path, Received received)
    {
        var page = TablePage.IsJson(path) || _socrata is null ? TablePage.FromJson(path) : TablePage.FromCsv(path);
        if (_pages.Count == 0)
        {
            _count = page.Count;
            _modified = received.Validators?.Modified;
        }

        // Socrata dates every page by the data set's last change. Other servers may date a page by when it was made.
        if (page.Count != _count || (_socrata is not null && page.Rows.Count > 0 && received.Validators?.Modified != _modified))
        {
            throw new DownloadException("the table changed between two of its pages. Try again later.");
        }

        if (!_pages.Add(received.Sha256))
        {
            throw new DownloadException("the server gave the same page twice. If the address has no pages, set 'paging' to none.");
        }

        _bytes += new FileInfo(path).Length;
        if (_bytes > _settings.MaxBytes)
        {
            throw new DownloadException(
                $"its pages are larger than the limit of {Limits.Size(_settings.MaxBytes)}. If that is right, raise 'max_megabytes'.");
        }

        _rows.AddRange(page.Rows.Select(InColumns));
        Next = _socrata is not null ? (_socrata.IsLast(page) ? null : _socrata.After(_rows.Count))
            : page.Next is null || _settings.Paging == Paging.None ? null
            : Follow(page, received.From);
    }

    public void Write(string path)
    {
        RefuseIfIncomplete();
        using var writer = CsvWriter.Create(new StreamWriter(path), new CsvWriterOptions { NewLine = "\n" });
        writer.WriteRecord(_columns.Keys.ToArray());
        foreach (var row in _rows)
        {
            writer.WriteRecord(Enumerable.Range(0, _columns.Count).Select(column => row.ElementAtOrDefault(column) ?? "").ToArray());
        }
    }

    /// <summary>An API that orders its rows by date alone may repeat a row on the next page, and then leaves another out.</summary>
    private void RefuseIfIncomplete()
    {
        if (_rows.Count == 0)
        {
            throw new DownloadException("the table has no rows. Check the names and filters in the address.");
        }

        var distinct = _pages.Count > 1 ? _rows.DistinctBy(row => string.Join('\0', row).TrimEnd('\0')).Count() : _rows.Count;
        if (_settings.Paging != Paging.None && _count is { } count && distinct != count)
        {
            throw new DownloadException(
                $"its pages hold {distinct} different rows, but it says that it has {count}. "
                + "Narrow the address to one series, or try again later.");
        }
    }

    /// <summary>A server behind a proxy may name itself by http, and the request must still go by https.</summary>
    private Request Follow(TablePage page, Uri from)
    {
        if (page.Rows.Count == 0 || !Uri.TryCreate(from, page.Next, out var next) || !Request.IsWeb(next) || next.Host != from.Host)
        {
            throw new DownloadException(
                "a page is empty, or its 'next' is not an address on the same server. Check the address in a browser.");
        }

        var isDowngraded = from.Scheme == Uri.UriSchemeHttps && next.Scheme == Uri.UriSchemeHttp;
        return Next!.Follow(isDowngraded ? new Uri(from, next.PathAndQuery) : next);
    }

    private string?[] InColumns(KeyValuePair<string, string>[] cells)
    {
        foreach (var (heading, _) in cells)
        {
            _columns.TryAdd(heading, _columns.Count);
        }

        var row = new string?[_columns.Count];
        foreach (var (heading, value) in cells)
        {
            row[_columns[heading]] = value;
        }

        return row;
    }
}
