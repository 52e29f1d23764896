using ClosedXML.Excel;
using EpiFlow.Cli.Tests.Support;
using EpiFlow.Reports.Tests.Html;
using EpiFlow.Reports.Tests.Workbooks;

namespace EpiFlow.Cli.Tests.Commands;

/// <summary>What a new user does in an empty folder.</summary>
public sealed class FirstUseTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    [Fact]
    public async Task The_demo_runs_from_the_tool_alone_prefers_the_variant_that_made_its_data_and_has_a_sound_brief()
    {
        Invoke("run", "demo").Expect(0);
        WorkbookChecks.All(_folder.File("output/demo/latest"));
        var evidence = CsvRows.Read(_folder.File("output/demo/latest/evidence.csv"));
        Assert.Equal(["step", "easing"], evidence.Select(row => row["variant"]));
        Assert.True(evidence[1].Number("weight") > 0.5);
        using var workbook = new XLWorkbook(_folder.File("output/demo/latest/report.xlsx"));
        Assert.Equal("A made-up fever: deaths in a made-up country, by date of death", workbook.Worksheet(1).Cell("A2").GetText());

        await using var browser = new Chromium();
        await using var page = await browser.Open(_folder.File("output/demo/latest/report.html"), Chromium.Desktop);
        var headline = CsvRows.Read(_folder.File("output/demo/latest/forecast.csv"))
            .FindAll(row => (row["variant"], row["kind"], row["cohort"]) == ("average", "stochastic", "all"));
        await BriefChecks.ChartEquals(page, ".top", headline);
        await BriefChecks.IsSound(browser, page);
        await BriefChecks.TopPrintsOnOnePage(page);
    }

    [Fact]
    public void Init_writes_the_shipped_files_and_never_overwrites_an_edit()
    {
        Invoke("init").Expect(0);
        string[] shipped = ["appsettings.json", "pipelines/demo.yaml", "pipelines/models/covid-ages.yaml", "input/demo/deaths.xlsx"];
        Assert.All(shipped, path => Assert.Equal(File.ReadAllBytes(Repository.File(path)), File.ReadAllBytes(_folder.File(path))));

        File.AppendAllText(_folder.File("pipelines/demo.yaml"), "edited: true\n");
        Assert.DoesNotContain("wrote", Invoke("init").Expect(0).Output);
        Assert.Contains("unknown key 'edited'", Invoke("status", "demo").Expect(2).Errors);
    }

    public void Dispose() => _folder.Dispose();

    private Invocation Invoke(params string[] arguments) => Invocation.In(_folder, arguments);
}
