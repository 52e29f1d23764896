using EpiFlow.Ingest;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration.Data;

/// <summary>Where a source's files are published, and how patiently to ask for them.</summary>
/// <param name="Addresses">The files, or with <see cref="Links"/> the index pages.</param>
internal sealed record DownloadSettings(IReadOnlyList<Address> Addresses)
{
    /// <summary>What ONS allows for its most wanted files.</summary>
    private const int DefaultMaxRequests = 15;

    /// <summary>The keys of a source that say how its files arrive. None of them bears on what is read from the files.</summary>
    public static string[] Keys { get; } =
    [
        "url", "sha256", "links", "headers", "max_megabytes", "timeout_seconds", "attempts", "paging", "requests_per_10_seconds", "contact",
    ];

    /// <summary>Wildcard patterns for the links to follow; empty where the addresses are the files themselves.</summary>
    public IReadOnlyList<string> Links { get; init; } = [];

    public IReadOnlyList<(string Name, string Value)> Headers { get; init; } = [];

    /// <summary>By default, the most that the source's reader takes.</summary>
    public required long MaxBytes { get; init; }

    /// <summary>How long a server may stay silent, before its answer or in the middle of it.</summary>
    public required TimeSpan Silence { get; init; }

    public required int Attempts { get; init; }

    public Paging Paging { get; init; }

    /// <summary>The most requests to one server in any ten seconds.</summary>
    public int MaxRequests { get; init; } = DefaultMaxRequests;

    /// <summary>How the publisher can reach whoever runs the fetch. It is added to the User-Agent header.</summary>
    public string? Contact { get; init; }

    /// <summary>Whether the addresses can only mean a folder of releases.</summary>
    public bool IsMany => Links.Count > 0 || Addresses.Count > 1 || Addresses[0].File is not null;

    /// <summary>Null for a source without a <c>url</c>.</summary>
    public static DownloadSettings? Read(Setting source, SourceKind kind)
    {
        var url = source["url"];
        var hash = source["sha256"];
        var links = source["links"].Texts();
        if (url.Items.Count == 0)
        {
            return Keys[1..].Select(key => source[key]).FirstOrDefault(each => each.Exists) is { } idle
                ? throw idle.Error("this is for downloads, but the source has no 'url'. Add one, or remove this.")
                : null;
        }

        if (hash.Exists && (!url.IsScalar || links.Count > 0))
        {
            throw hash.Error("a hash is that of one file. In a list, write each as '{url: ..., sha256: ...}'; an index page has none.");
        }

        var isStreamed = kind == SourceKind.Mobility || source["columns"]["place"].Exists || source["columns"]["as_of"].Exists;
        var limit = isStreamed ? Limits.StreamedBytes : Limits.FileBytes;
        return new([.. url.Items.Select(item => item.IsMap && links.Count == 0 ? Listed(item) : new(Url(item), Hash(hash)))])
        {
            Links = links,
            Headers = [.. source["headers"].Entries.Select(header => (HeaderName(header.Name, header.Value), header.Value.Text()))],
            MaxBytes = (long)source["max_megabytes"].Integer((int)(limit >> 20), min: 1) << 20,
            Silence = TimeSpan.FromSeconds(source["timeout_seconds"].Integer(60, min: 1, max: 3600)),
            Attempts = source["attempts"].Integer(5, min: 1, max: 20),
            Paging = source["paging"].Choice<Paging>(Paging.Auto),
            MaxRequests = source["requests_per_10_seconds"].Integer(DefaultMaxRequests, min: 1, max: 1000),
            Contact = source["contact"].TextOrNull(),
        };
    }

    /// <summary>The <c>sources</c> section without these keys.</summary>
    public static Setting Strip(Setting sources) =>
        sources.Entries.Aggregate(sources, (all, source) => all.With(source.Name, source.Value.Without(Keys)));

    /// <summary>The addresses as a run records them, with secrets hidden: <c>url</c>, or <c>url.1</c> and on for a list.</summary>
    public IEnumerable<(string Name, string Value)> Describe(string source) => Addresses.Select((address, index) =>
        (Addresses.Count == 1 ? $"{source}.url" : $"{source}.url.{index + 1}", Secrets.Redact(address.Url.Replace(" ", "%20"))));

    private static Address Listed(Setting item)
    {
        var file = item.Only("url", "sha256", "file")["file"];
        return file.Exists && FileNames.Safe(file.Text()) != file.Text()
            ? throw file.Expected("a plain file name, with no folder")
            : new(Url(item["url"]), Hash(item["sha256"]), file.TextOrNull());
    }

    /// <summary>A mistaken address may hold a password where it cannot be recognised, so it is not quoted.</summary>
    private static string Url(Setting url) => url.Text().StartsWith("${", StringComparison.Ordinal)
        || url.Text().StartsWith("http://", StringComparison.OrdinalIgnoreCase)
        || url.Text().StartsWith("https://", StringComparison.OrdinalIgnoreCase)
            ? url.Text()
            : throw url.Error("expected an address that starts with https:// or http://.");

    private static string? Hash(Setting hash) =>
        !hash.Exists ? null
        : hash.Text() is { Length: 64 } text && text.All(char.IsAsciiHexDigit) ? text.ToLowerInvariant()
        : throw hash.Expected("a SHA-256 hash, which has 64 hexadecimal digits");

    private static string HeaderName(string name, Setting value)
    {
        using var trial = new HttpRequestMessage();
        return trial.Headers.TryAddWithoutValidation(name, "") ? name : throw value.Error("this is not the name of a request header.");
    }
}

/// <summary>How a web API gives a table in parts.</summary>
internal enum Paging
{
    /// <summary>As Socrata does if the address is in its form, and otherwise by the <c>next</c> address in each page of JSON.</summary>
    Auto,

    /// <summary>By <c>$limit</c> and <c>$offset</c>.</summary>
    Socrata,

    /// <summary>The first answer is the whole table.</summary>
    None,
}

/// <param name="Url">As written, with any <c>${VARIABLE}</c> still in it.</param>
/// <param name="Sha256">The hash that the file must have, in lower case.</param>
/// <param name="File">Its name in a folder of releases, where the address does not give a good one.</param>
internal sealed record Address(string Url, string? Sha256 = null, string? File = null);
