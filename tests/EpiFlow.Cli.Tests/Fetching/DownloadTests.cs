using System.Security.Cryptography;
using System.Text;

namespace EpiFlow.Cli.Tests.Fetching;

/// <summary>One file from one address.</summary>
public sealed class DownloadTests : FetchingStudy
{
    private const string Plain = "file: deaths.csv, url: 'SITE/d.csv'";

    public DownloadTests()
    {
        Site.Publish("d.csv", Release(8));
        Source(Plain);
    }

    [Fact]
    public void A_missing_files_message_names_the_command_that_brings_it()
    {
        Assert.Contains("'epiflow fetch tiny'", Study.Run().Expect(3).Errors);
        Assert.Empty(Site.Requests);
        Assert.Contains("1 downloaded, 0 up to date.", Fetch().Expect(0).Output);
        Assert.Equal(Release(8), Inputs["deaths.csv"]);
    }

    [Fact]
    public void An_unchanged_file_is_not_sent_again_unless_the_copy_here_was_altered()
    {
        Fetch().Expect(0);
        Assert.Contains("0 downloaded, 1 up to date.", Fetch().Expect(0).Output);
        Study.Folder.Write("input/tiny/deaths.csv", "spoilt");
        Fetch().Expect(0);
        Assert.Equal([200, 304, 200], Site.Requests.Select(request => request.Status));
        Assert.Equal([Release(8), "spoilt"], Inputs.OrderBy(file => file.Key).Select(file => file.Value));
    }

    [Fact]
    public void What_a_killed_fetch_left_is_cleared_but_not_what_another_command_is_writing()
    {
        Study.Folder.Write("input/tiny/deaths.csv.abc.unfinished", "half");
        Study.Folder.Write("input/tiny/output/current.json.abc.unfinished", "half");
        Fetch().Expect(0);
        Assert.Equal(["deaths.csv", "output/current.json.abc.unfinished"], Inputs.Keys.Order());
    }

    [Fact]
    public void A_date_serves_for_a_conditional_request_too()
    {
        Site.Fail("d.csv", new(Header: "Last-Modified: Tue, 28 Apr 2020 08:30:00 GMT"), new(304));
        Fetch().Expect(0);
        Fetch().Expect(0);
        Assert.Equal("Tue, 28 Apr 2020 08:30:00 GMT", Site.Requests.Last().Headers["If-Modified-Since"]);
    }

    [Fact]
    public void Passing_faults_are_waited_out()
    {
        Source($"{Plain}, attempts: 7");
        Site.Fail("d.csv", Mishap.Stall, Mishap.Truncate, new(429, "Retry-After: 97"), Mishap.ServerError, Mishap.ErrorPage, new(503));
        var errors = Fetch().Expect(0).Errors;
        Assert.All(["silent for 60 s", "broke off", "429", "500", "web page"], words => Assert.Contains(words, errors));
        var waits = Time.Waits.ToList();
        Assert.Equal((6, 97), (waits.Count, waits[2].TotalSeconds));
        Assert.True(waits.Skip(3).Max() > waits[0]);
        Assert.Equal(Release(8), Assert.Single(Inputs).Value);
    }

    [Theory]
    [InlineData(404, null, 1, "Check the address")]
    [InlineData(403, null, 1, "password or token")]
    [InlineData(404, "Retry-After: 5", 5, "Try again later")]
    [InlineData(429, "Retry-After: 86400", 1, "asks for 86400 s")]
    [InlineData(500, null, 5, "Try again later")]
    [InlineData(302, "Location: /d.csv", 11, "redirected more than")]
    [InlineData(302, "Location: mailto:nobody", 1, "not https")]
    public void Only_what_may_pass_is_asked_for_again(int status, string? header, int requests, string words)
    {
        Site.Fail("d.csv", [.. Enumerable.Repeat(new Mishap(status, header), 20)]);
        Assert.Contains(words, Fetch().Expect(3).Errors);
        Assert.Equal(requests, Site.Requests.Count);
    }

    [Theory]
    [InlineData("<html>Sorry</html>", "web page")]
    [InlineData("Service unavailable", "cannot be read")]
    [InlineData("""{"error": "quota"}""", "cannot be read")]
    [InlineData("", "empty")]
    [InlineData("period_end,age,deaths\n2020-03-06,0+,0\n2020-03-13,0+,25\n", "does not reach 2020-04-24")]
    public void What_cannot_be_read_or_goes_back_in_time_replaces_nothing(string content, string words)
    {
        Fetch().Expect(0);
        Site.Publish("d.csv", content);
        Assert.Contains(words, Fetch().Expect(3).Errors);
        Assert.Equal(Release(8), Assert.Single(Inputs).Value);
        Assert.Equal(content, File.ReadAllText(Study.Folder.File("input/tiny/.downloads/refused/deaths.csv")));
    }

    [Fact]
    public void A_cut_that_leaves_a_readable_file_is_noticed_even_where_no_length_is_given()
    {
        Site.Fail("d.csv", new Mishap(Body: Release(8)[..^2]) { Unframed = true }, new() { Unframed = true });
        Assert.Contains("may be cut short", Fetch().Expect(0).Errors);
        Assert.Equal(Release(8), Assert.Single(Inputs).Value);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_size_limit_holds_whether_or_not_a_length_is_given(bool unframed)
    {
        Source($"{Plain}, max_megabytes: 1");
        Site.Fail("d.csv", new Mishap(Body: new string('x', (1 << 20) + 1)) { Unframed = unframed });
        Assert.Contains("limit of 1 MB", Fetch().Expect(3).Errors);
        Assert.Empty(Inputs);
    }

    [Fact]
    public void A_hash_refuses_any_other_file_and_spares_the_request_once_it_is_met()
    {
        Source($"{Plain}, attempts: 1, sha256: {Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(Release(9))))}");
        Assert.Contains("its SHA-256 is", Fetch().Expect(3).Errors);
        Assert.Empty(Inputs);
        Site.Publish("d.csv", Release(9));
        Fetch().Expect(0);
        Fetch().Expect(0);
        Assert.Equal(2, Site.Requests.Count);
    }

    [Fact]
    public void A_changed_address_downloads_nothing_new_and_refits_nothing()
    {
        Fetch().Expect(0);
        Study.Run().Expect(0);
        Source($"{Plain}, attempts: 2");
        Assert.Empty(Study.Run().Expect(0).Ran);
        Site.Publish("moved.csv", Release(8));
        Source("file: deaths.csv, url: 'SITE/moved.csv'");
        Assert.Contains("0 downloaded", Fetch().Expect(0).Output);
        Assert.Equal(["publish"], Study.Run().Expect(0).Ran);
    }

    [Theory]
    [InlineData("url: 'deaths.csv'", "starts with https://")]
    [InlineData("sha256: abc", "has no 'url'")]
    [InlineData("url: 'SITE/d.csv', sha256: abc", "64 hexadecimal")]
    [InlineData("url: ['SITE/d.csv'], sha256: abc", "that of one file")]
    [InlineData("url: [{url: 'SITE/d.csv', file: ../d.csv}]", "plain file name")]
    [InlineData("url: 'SITE/d.csv', headers: {a b: c}", "request header")]
    public void A_mistaken_setting_is_refused_with_its_line(string settings, string words)
    {
        Source($"file: deaths.csv, {settings}");
        Assert.Matches($"tiny.yaml:4: .*{words}", Fetch().Expect(2).Errors);
    }
}
