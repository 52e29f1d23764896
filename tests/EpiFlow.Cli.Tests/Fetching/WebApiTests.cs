using System.Collections.Specialized;
using System.Globalization;
using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json;
using EpiFlow.Pipelines.Sources.Downloads;

namespace EpiFlow.Cli.Tests.Fetching;

/// <summary>Tables that come in pages or encoded, from servers that limit how often they are asked.</summary>
public sealed class WebApiTests : FetchingStudy
{
    private const string Resource = "resource/ab12-cd34";

    private int _weeks = 8;

    [Fact]
    public void Pages_of_JSON_are_followed_to_the_end_and_each_version_is_kept_as_a_release()
    {
        Site.Publish("metrics/weekly", query => JsonPage(query, 3));
        Source("file: 'deaths*.csv', url: 'SITE/metrics/weekly?age=all'");
        _weeks = 7;
        Fetch().Expect(0);
        Assert.Contains("0 downloaded, 1 up to date", Fetch().Expect(0).Output);

        _weeks = 8;
        Fetch().Expect(0);

        Assert.Equal(new() { ["deaths.2020-04-17.csv"] = Release(7), ["deaths.csv"] = Release(8) }, Inputs);
        Study.Run("--until", "ingest").Expect(0);
    }

    [Fact]
    public void A_fault_in_one_page_repeats_only_that_page()
    {
        Site.Publish("api", query => JsonPage(query, 3, "api"));
        Source("file: deaths.csv, url: 'SITE/api'");
        Site.Fail("api", new(), Mishap.TooManyRequests, new(200, Body: ""), Mishap.ErrorPage, Mishap.Truncate);

        Fetch().Expect(0);

        Assert.Equal(Release(8), Assert.Single(Inputs).Value);
        Assert.Single(Site.Requests, request => !request.Target.Contains("page=", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("""{"count": 9, "next": null, "results": [{"a": 1}]}""", "changed between two of its pages")]
    [InlineData("""{"count": 8, "next": null, "results": [{"a": 1}]}""", "hold 4 different rows, but it says that it has 8")]
    [InlineData("""{"count": 8, "next": "file:///table.json", "results": [{"a": 1}]}""", "not an address on the same server")]
    [InlineData("""{"count": 8, "next": "api?page=2", "results": [{"a": 1}]}""", "the same page twice")]
    [InlineData("""{"detail": "Invalid page."}""", "neither a list of rows")]
    public void Pages_that_do_not_make_up_the_table_change_nothing(string secondPage, string words)
    {
        Site.Publish("api", query => query["page"] is null ? JsonPage(query, 3, "api") : secondPage);
        Source("file: deaths.csv, url: 'SITE/api'");

        Assert.Contains(words, Fetch().Expect(3).Errors);
        Assert.Empty(Inputs);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("json")]
    public void Socrata_is_asked_in_order_for_the_rows_beyond_its_first_thousand(string format)
    {
        var lines = Release(8).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string[] table =
            [$"place,{lines[0]}", .. Enumerable.Range(0, 300).SelectMany(place => lines.Skip(1).Select(line => $"p{place},{line}"))];
        Site.Publish($"{Resource}.{format}", query =>
        {
            var rows = table.Skip(1 + Number(query["$offset"], 0)).Take(Math.Min(Number(query["$limit"], 1000), 1000));
            return format == "csv" ? string.Join('\n', rows.Prepend(table[0])) : JsonSerializer.Serialize(Objects(table[0], rows));
        });
        Source($"file: deaths.csv, region: p299, url: 'SITE/{Resource}.{format}?$where=x>1&$order=date'");

        Fetch().Expect(0);

        Assert.Equal(table, Inputs["deaths.csv"].Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal(3, Site.Requests.Count);
        Assert.All(Site.Requests, request => Assert.Contains("$where=x>1&$order=date,:id&", Uri.UnescapeDataString(request.Target)));
    }

    [Fact]
    public void A_gzip_encoding_is_undone_and_one_that_is_cut_short_is_refused()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.NoCompression))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Release(8)));
        }

        Source("file: deaths.csv, url: 'SITE/d.csv', attempts: 1");
        Site.Fail("d.csv", new(Header: "Content-Encoding: gzip"), new(Header: "Content-Encoding: gzip"));
        Site.Publish("d.csv", packed.ToArray()[..^10]);
        Assert.Contains("gzip encoding is damaged or cut short", Fetch().Expect(3).Errors);

        Site.Publish("d.csv", packed.ToArray());
        Fetch().Expect(0);

        Assert.Equal(Release(8), Assert.Single(Inputs).Value);
        Assert.All(Site.Requests, request => Assert.Equal("gzip", request.Headers["Accept-Encoding"]));
    }

    [Fact]
    public void Requests_wait_their_turn_and_name_a_contact()
    {
        Site.Publish("api", query => JsonPage(query, 2, "api"));
        Source("file: deaths.csv, url: 'SITE/api', requests_per_10_seconds: 3, contact: 'Example Unit (data@example.org)'");

        Fetch().Expect(0);

        Assert.Equal(4, Site.Requests.Count);
        Assert.InRange(Assert.Single(Time.Waits), TimeSpan.Zero, RequestPacer.Window);
        Assert.All(Site.Requests, request => Assert.EndsWith(" (Example Unit _data@example.org_)", request.Headers["User-Agent"]));
    }

    [Fact]
    public void Only_a_proxy_is_given_the_systems_account()
    {
        using var handler = WebSession.RemoteHandler();

        Assert.Same(CredentialCache.DefaultCredentials, handler.DefaultProxyCredentials);
        Assert.Null(handler.Credentials);
    }

    [Fact]
    public void A_file_of_vintages_replaces_its_earlier_version()
    {
        Source("file: 'series.*', url: 'SITE/series.csv', columns: {as_of: as_of}");
        foreach (var weeks in new[] { 7, 8 })
        {
            var lines = Release(weeks).Split('\n', StringSplitOptions.RemoveEmptyEntries);
            Site.Publish(
                "series.csv", string.Concat(lines.Select((line, row) => $"{(row == 0 ? "as_of" : $"2020-05-0{weeks}")},{line}\n")));
            Fetch().Expect(0);
        }

        Assert.Equal(["series.csv"], Inputs.Keys.Where(name => !name.StartsWith("superseded/", StringComparison.Ordinal)));
    }

    private static int Number(string? text, int otherwise) => text is null ? otherwise : int.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<Dictionary<string, string>> Objects(string headings, IEnumerable<string> rows) =>
        rows.Select(row => headings.Split(',').Zip(row.Split(',')).ToDictionary());

    /// <summary>A page as the Django REST framework writes it.</summary>
    private string JsonPage(NameValueCollection query, int size, string name = "metrics/weekly")
    {
        var lines = Release(_weeks).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var page = Number(query["page"], 1);
        return JsonSerializer.Serialize(new
        {
            count = _weeks,
            next = page * size < _weeks ? Site.Address($"{name}?page={page + 1}") : null,
            results = Objects(lines[0], lines.Skip(1 + ((page - 1) * size)).Take(size)),
        });
    }
}
