namespace EpiFlow.Cli.Tests.Fetching;

/// <summary>A folder of releases, from a list or an index page.</summary>
public sealed class ReleaseTests : FetchingStudy
{
    public ReleaseTests()
    {
        Site.Publish("week7.csv", Release(7));
        Source("file: 'week*.csv', url: 'SITE/', links: 'week*.csv'");
    }

    [Fact]
    public void An_index_page_gives_each_new_release_once_and_earlier_ones_stay()
    {
        Site.Publish("notes.csv", "not a release");
        Fetch().Expect(0);
        Site.Publish("week8.csv", Release(8));
        Site.Fail("", Mishap.ErrorPage, Mishap.Stall, Mishap.Truncate);
        Assert.Contains("1 downloaded, 1 up to date", Fetch().Expect(0).Output);
        Site.Withdraw("week7.csv");
        Assert.Contains("0 downloaded", Fetch().Expect(0).Output);
        Assert.Equal(new() { ["week7.csv"] = Release(7), ["week8.csv"] = Release(8) }, Inputs);
    }

    [Fact]
    public void One_bad_address_in_a_list_stops_no_other()
    {
        Site.Publish("apology.csv", "Back soon");
        Site.Publish("get", Release(8));
        Source("file: releases, url: ['SITE/lost.csv', 'SITE/apology.csv', 'SITE/week7.csv', {url: 'SITE/get?id=8', file: eight.csv}]");
        Assert.Contains("2 downloaded, 0 up to date, 2 failed", Fetch().Expect(3).Output);
        Assert.Equal(["releases/eight.csv", "releases/week7.csv"], Inputs.Keys.Order());
    }

    [Fact]
    public void A_file_that_cannot_be_replaced_stops_no_other()
    {
        // A folder in the way refuses the rename, as a file that is open in Excel does on Windows.
        Directory.CreateDirectory(Study.Folder.File("input/tiny/week7.csv"));
        Site.Publish("week8.csv", Release(8));
        Assert.Contains("week7.csv could not be replaced", Fetch().Expect(3).Errors);
        Assert.Equal(["week8.csv"], Inputs.Keys);
    }

    [Fact]
    public void A_server_that_keeps_refusing_is_not_asked_for_its_other_files()
    {
        Site.Publish("week8.csv", Release(8));
        Site.Fail("week7.csv", [.. Enumerable.Repeat(Mishap.TooManyRequests, 5)]);
        Assert.Contains("was not tried", Fetch().Expect(3).Errors);
        Assert.DoesNotContain(Site.Requests, request => request.Name == "week8.csv");
    }

    [Fact]
    public void A_dead_link_to_a_release_that_is_here_is_only_a_warning()
    {
        Fetch().Expect(0);
        Site.Fail("week7.csv", new Mishap(404));
        Assert.Contains("week7.csv is kept", Fetch().Expect(0).Errors);
    }

    [Fact]
    public void A_later_release_under_the_same_name_leaves_the_earlier_one_among_the_releases()
    {
        Fetch().Expect(0);
        Site.Publish("week7.csv", Release(8));
        Fetch().Expect(0);
        Assert.Equal(new() { ["week7.2020-04-17.csv"] = Release(7), ["week7.csv"] = Release(8) }, Inputs);
    }

    [Theory]
    [InlineData("week7.csv")]
    [InlineData("week7corrected.csv")]
    public void A_correction_takes_a_releases_place_and_the_first_version_is_kept_aside(string name)
    {
        Fetch().Expect(0);
        Site.Withdraw("week7.csv");
        Site.Publish(name, Release(7).Replace(",1464", ",1470"));
        Fetch().Expect(0);
        Assert.Contains(",1470", Inputs[name]);
        Assert.Equal(Release(7), Assert.Single(Inputs, file => file.Key.StartsWith("superseded/week7.", StringComparison.Ordinal)).Value);
        Study.Run("--until", "ingest").Expect(0);
    }

    [Fact]
    public void Releases_that_share_a_name_each_keep_a_file_whatever_their_order()
    {
        Site.Publish("a/week7.csv", Release(8));
        Fetch().Expect(0);
        Site.Publish("0/week7.csv", Release(9));
        Assert.Contains("1 downloaded, 2 up to date", Fetch().Expect(0).Output);
        Assert.Contains("0 downloaded, 3 up to date", Fetch().Expect(0).Output);
        Assert.Equal([Release(7), Release(8), Release(9)], Inputs.Values.OrderBy(text => text.Length));
    }

    [Theory]
    [InlineData("<a href='get?uri=%2F2020%2Fweek8.csv&amp;v=2'>", "week8.csv")]
    [InlineData("<base href='/files/'><A HREF=Week%208.CSV#top><!-- <a href='week9.csv'> -->", "Week 8.CSV")]
    [InlineData("<a href='..%2F..%2F..%2Fweek8.csv'>", "week8.csv")]
    [InlineData("<a href='..%5C..%5Cweek8.csv'>", "week8.csv")]
    [InlineData("<a href='get?file=C:..week8.csv'>", "C_..week8.csv")]
    [InlineData("<a href='.week%0A8.csv'><a href='mailto:week.csv'>", "week_8.csv")]
    [InlineData("<a href='NUL.csv'>", "_NUL.csv")]
    public void A_link_gives_one_plain_file_inside_the_sources_folder(string page, string name)
    {
        Source("file: releases/, url: 'SITE/', links: '*.csv'");
        Site.Publish("", page);
        string[] targets = ["get", "files/Week 8.CSV", "../../../week8.csv", @"..\..\week8.csv", ".week\n8.csv", "NUL.csv"];
        Array.ForEach(targets, target => Site.Publish(target, Release(8)));
        Fetch().Expect(0);
        Assert.Equal($"releases/{name}", Assert.Single(Inputs).Key);
    }

    [Theory]
    [InlineData("file: 'week*.csv', links: '*.xlsx'", "It links to .*week7.csv")]
    [InlineData("file: 'deaths*.csv', links: '*.csv'", "does not match 'deaths")]
    public void A_pattern_that_does_not_fit_is_explained(string settings, string words)
    {
        Source($"url: 'SITE/', {settings}");
        Assert.Matches(words, Fetch().Expect(3).Errors);
    }

    [Fact]
    public void Real_releases_are_taken_even_from_before_their_table_was_published()
    {
        string[] names = ["publishedweek122020.xlsx", "publishedweek1620201.xlsx"];
        Array.ForEach(names, name => Site.Publish(name, File.ReadAllBytes(Repository.Shared($"data/nightly/{name}"))));
        Source("file: '*week*.xlsx', basis: occurrences, url: 'SITE/', links: '*.xlsx'");
        Fetch().Expect(0);
        Assert.Equal(names, Inputs.Keys.Order());
    }
}
