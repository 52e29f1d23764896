using System.Xml.Linq;
using EpiFlow.Reports.Html;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Tests.Html;

public sealed class BriefInBrowserTests(Chromium browser, BriefInBrowserTests.ManyRegions run)
    : IClassFixture<Chromium>, IClassFixture<BriefInBrowserTests.ManyRegions>
{
    private const string Names = ".places th a";

    [Fact]
    public async Task The_page_of_53_regions_is_small_and_sound_and_its_top_prints_on_one_page()
    {
        Assert.InRange(new FileInfo(run.Page).Length, 1, 3_000_000);
        await using var page = await browser.Open(run.Page, Chromium.Desktop);
        await page.ClickAsync(".places a[href='#region-30']");
        await BriefChecks.IsSound(browser, page);
        await BriefChecks.TopPrintsOnOnePage(page);
    }

    [Fact]
    public async Task Its_figures_equal_those_of_the_CSV_files()
    {
        await using var page = await browser.Open(run.Page, Chromium.Desktop);
        var forecast = run.Rows("forecast.csv").Where(row => row["variant"] == "ensemble").ToLookup(row => row["region"]);
        await BriefChecks.ChartEquals(page, ".top", [.. forecast["all"]]);
        await BriefChecks.ChartEquals(page, "#region-30", [.. forecast["30"]]);

        var decisions = run.Rows("decisions.csv").ToLookup(row => (row["region"], row["measure"]));
        var table = await page.EvaluateExpressionAsync<string[][]>(
            "[...document.querySelectorAll('.places tr')].map(r => [r.dataset.code, ...[4, 5, 6].map(k => r.cells[k].dataset.value)])");
        Assert.Equal(53, table.Length);
        Assert.All(table[..^1], row => Assert.Equal(
            [
                forecast[row[0]].Last()["q50"],
                decisions[(row[0], "rise")].Last()["probability"],
                decisions[(row[0], "ever_above")].First()["probability"],
            ],
            row[1..]));
    }

    [Theory]
    [InlineData(Chromium.Desktop)]
    [InlineData(Chromium.Phone)]
    public async Task Regions_can_be_sorted_and_searched(int width)
    {
        await using var page = await browser.Open(run.Page, width);
        await page.ClickAsync(".regions th:nth-child(3) button");
        Assert.Equal(["Place 52", "Place 51"], (await page.Texts(Names))[..2]);
        await page.Keyboard.PressAsync("Enter");
        var ascending = await page.Texts(Names);
        Assert.Equal(("Place 1", "Nowhere"), (ascending[0], ascending[^1]));

        await page.TypeAsync("#search", "ile s");
        Assert.Equal(["Île Sept"], await page.Texts(Names));
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task A_chart_shows_its_values_on_hover_and_by_keyboard()
    {
        await using var page = await browser.Open(run.Page, Chromium.Desktop);
        await page.HoverAsync(".top .plot");
        Assert.Contains("Observed: ", Assert.Single(await page.Texts(".top .readout")));
        await page.FocusAsync(".top .plot");
        await page.Keyboard.PressAsync("End");
        await page.Keyboard.PressAsync("ArrowLeft");
        Assert.Matches(
            "^Week ending: 23 Apr 2032\nForecast: [\\d,]+\n(?s:.*)90% interval: ", Assert.Single(await page.Texts(".top .readout")));
    }

    [Fact]
    public async Task With_scripts_off_the_table_and_each_regions_view_can_be_read()
    {
        await using var page = await browser.Open(run.Page, Chromium.Phone, scripts: false);
        Assert.Equal(53, (await page.Texts(Names)).Length);
        Assert.Empty(await page.Texts("#search, .region"));
        await page.ClickAsync(".places a[href='#region-99']");
        Assert.Contains("The source has no counts for it.", Assert.Single(await page.Texts(".region")));
    }

    [Fact]
    public async Task Users_text_stays_text_on_the_page_and_in_the_pictures()
    {
        const string Text =
            "</title></svg><script>alert(1)</script><img src=x>\"'&amp;\u0001AVeryLongNameWithNoSpacesInItThatNoPhoneIsWideEnoughFor";
        using var folder = new TemporaryFolder();
        var report = new MadeUp { Label = Text, Variants = [Text, "b"], Cohorts = [Text, "b"] }.Report().WithDecisions();
        PublishedFiles.Write(report with { Title = Text, Thresholds = [new(Text, 50)], Place = new Place(Text, Text, null) }, folder.Path);
        Assert.All(Directory.GetFiles(folder.File(BriefFiles.Pictures)), path =>
            Assert.DoesNotContain(XDocument.Load(path).Descendants(), element => element.Name.LocalName is "script" or "img"));

        await using var page = await browser.Open(folder.File(BriefFiles.Page), Chromium.Desktop);
        Assert.Equal([Text.Replace('\u0001', ' ')], await page.Texts("h1"));
        Assert.Equal(1, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('script, img').length"));
        await BriefChecks.IsSound(browser, page);
    }

    public sealed class ManyRegions : IDisposable
    {
        private readonly TemporaryFolder _folder = new();

        public ManyRegions() => PublishedFiles.Write(MadeUpBriefs.Regions(53), _folder.Path);

        public string Page => _folder.File(BriefFiles.Page);

        public IEnumerable<Dictionary<string, string>> Rows(string file)
        {
            var lines = File.ReadAllLines(_folder.File(file));
            return lines.Skip(1).Select(line => lines[0].Split(',').Zip(line.Split(',')).ToDictionary());
        }

        public void Dispose() => _folder.Dispose();
    }
}
