using System.IO.Compression;
using EpiFlow.Cli.Tests.Support;
using EpiFlow.Pipelines;

namespace EpiFlow.Cli.Tests.Fetching;

public sealed class SecretTests : FetchingStudy
{
    [Theory]
    [InlineData("see https://me:s3cret@h.test/a.csv.", "see https://***@h.test/a.csv.")]
    [InlineData("https://me:s3/cr@t@h.test:8/a", "https://***@h.test:8/a")]
    [InlineData("postgres://s3cret@h.test/db", "postgres://***@h.test/db")]
    [InlineData("https://h.test/a?k=s3cret&token=x=: it failed", "https://h.test/a?k=***&token=***: it failed")]
    [InlineData("https://h.test/a?s3cret", "https://h.test/a?***")]
    [InlineData("https://h.test/a#access=s3cret", "https://h.test/a#access=***")]
    [InlineData("https://h.test:8/v@1/file?uri=/a/b.xlsx&sig=s3cret", "https://h.test:8/v@1/file?uri=/a/b.xlsx&sig=***")]
    [InlineData("Host=h;Password=s3 cret;Port=1", "Host=h;Password=***;Port=1")]
    [InlineData("Host=h; PWD = 's3;cret';SSL Password=\"a;b\"", "Host=h; PWD = ***;SSL Password=***")]
    [InlineData("--set sources.d.headers.X-Key=Bearer s3cret", "--set sources.d.headers.X-Key=***")]
    [InlineData("--set sources.d.headers={X-Key: s3cret}", "--set sources.d.headers=***")]
    [InlineData("--set sources.d.headers.A=***: sources.d.headers.A: wrong", "--set sources.d.headers.A=***: sources.d.headers.A: wrong")]
    [InlineData("--set window.periods=9: is it a=b?", "--set window.periods=9: is it a=b?")]
    public void Secrets_are_hidden_and_the_rest_is_left(string text, string shown) =>
        Assert.Equal((shown, shown), (Secrets.Redact(text), Secrets.Redact(shown)));

    [Fact]
    public void Secrets_reach_the_server_and_no_message_or_file()
    {
        Site.Publish("d.csv", Release(8));
        Site.Fail("d.csv", Mishap.ServerError);
        var url = Site.Address("d.csv?key=s3cret").Replace("//", "//me:s3cret@");
        Source($"file: deaths.csv, url: '{url}', headers: {{X-Key: s3cret}}");
        Invocation[] commands =
        [
            Fetch().Expect(0),
            Study.Run().Expect(0),
            Study.Run("--set", $"sources.deaths.url={url}2", "--set", "sources.deaths.headers.X-Key=s3cret2").Expect(0),
            Study.Run("--set", $"sources.deaths.uri={url}").Expect(2),
            Study.Invoke(["status", "tiny", "--set", $"sources.deaths.url={url}3"]).Expect(0),
        ];
        var served = Site.Requests.Last();
        Assert.Equal(
            ("/d.csv?key=s3cret", "Basic bWU6czNjcmV0", "s3cret"),
            (served.Target, served.Headers["Authorization"], served.Headers["X-Key"]));
        var files = Directory.GetFiles(Study.Folder.Path, "*", SearchOption.AllDirectories).Where(path => !path.Contains("tiny.yaml"));
        var texts = commands.Select(command => command.Output + command.Errors).Concat(files.SelectMany(Texts));
        Assert.All(texts, text => Assert.DoesNotContain("s3cret", text));
        Assert.Contains(Texts(Study.Output("latest/report.xlsx")), text => text.Contains("d.csv?key=***"));
    }

    [Fact]
    public void A_secret_can_come_from_the_environment_and_is_hidden_wherever_it_stands()
    {
        Site.Publish("s3 cret/", "<a href='week7.csv'><a href='week8.csv'>");
        Site.Publish("s3 cret/week7.csv", Release(7));
        Source("file: 'week*', url: 'SITE/${TINY_KEY}/', links: 'week*', headers: {Authorization: 'Bearer ${TINY_KEY}'}");
        Assert.Contains("environment variable TINY_KEY", Fetch().Expect(3).Errors);
        using var fetch = new ToolProcess(Study, ["fetch", "tiny"], ("TINY_KEY", "s3 cret"));
        Assert.Contains("/***/week8.csv: the server answered 404", fetch.Finish().Expect(3).Errors);
        Assert.All(Site.Requests, request => Assert.Equal("Bearer s3 cret", request.Headers["Authorization"]));
        Study.Run("--until", "ingest").Expect(0);
    }

    [Fact]
    public void Credentials_follow_neither_a_link_nor_a_redirection_to_another_server()
    {
        using var other = new Publisher();
        other.Publish("week7.csv", Release(7));
        other.Publish("week8.csv", Release(8));
        Site.Publish("", $"<a href='{other.Address("week7.csv")}'><a href='week8.csv'>");
        Site.Fail("week8.csv", new Mishap(302, $"Location: {other.Address("week8.csv")}"));
        Source($"file: 'week*', url: '{Site.Index.Replace("//", "//me:s3cret@")}', links: 'week*', headers: {{X-Key: s3cret}}");
        Fetch().Expect(0);
        Assert.Equal(2, other.Requests.Count);
        Assert.All(other.Requests, request => Assert.Equal(["Accept-Encoding", "Host", "User-Agent"], request.Headers.Keys.Order()));
    }

    private static List<string> Texts(string path)
    {
        if (Path.GetExtension(path) != ".xlsx")
        {
            return [File.ReadAllText(path)];
        }

        using var workbook = ZipFile.OpenRead(path);
        return [.. workbook.Entries.Select(entry => new StreamReader(entry.Open()).ReadToEnd())];
    }
}
