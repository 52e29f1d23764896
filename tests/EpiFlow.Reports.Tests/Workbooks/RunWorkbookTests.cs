using ClosedXML.Excel;
using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Sheets;

namespace EpiFlow.Reports.Tests.Workbooks;

public sealed class RunWorkbookTests
{
    private const string Hostile = "=HYPERLINK(\"x\")&'<b>\u0001";

    private static readonly Dictionary<string, Func<RunReport>> Shapes = new()
    {
        ["weekly by age, with everything"] = WithEverything,
        ["daily, one cohort, one variant"] =
            () => new MadeUp { Cohorts = ["all"], Variants = ["only"], PeriodDays = 1, Ahead = 21 }.Report(),
        ["levels in regions"] = () => new MadeUp { Cohorts = ["North", "South"], IsLevel = true, PeriodDays = 3 }.Report(),
        ["one period of each"] = () => new MadeUp { Fitted = 1, Ahead = 1 }.Report(),
        ["nobody dies"] = () => new MadeUp { Decline = 1e-30, Later = 2 }.Report(),
        ["many variants"] = () => new MadeUp { Variants = [.. "abcdefgh".Select(letter => letter.ToString())] }.Report(),
        ["no infection"] = () => WithoutGrowth(new MadeUp().Report()),
        ["a long window, with walks and an incomplete week"] =
            () => new MadeUp { Fitted = 43, Decline = 1.05, Steps = 20, Newest = 0.8 }.Report(),
        ["a dropped week"] = () => new MadeUp { Newest = null, Steps = 1 }.Report(),
        ["an ensemble with a model that was not sampled"] = () => MadeUpRegions.OneSeries.Report().Unsampled().WithEnsemble(),
        ["awkward names"] = Awkward,
    };

    public static TheoryData<string> ShapeNames => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(ShapeNames))]
    public void A_run_of_any_shape_gives_a_valid_workbook_with_the_numbers_of_its_csv_files(string shape)
    {
        using var published = new Published(Shapes[shape]());

        WorkbookChecks.All(published.Folder);
    }

    [Fact]
    public void The_summary_comes_first_and_the_contents_link_to_every_other_sheet()
    {
        using var published = new Published(WithEverything());
        using var workbook = published.Open();

        var names = workbook.Worksheets.Select(sheet => sheet.Name).ToList();
        var links = workbook.Worksheet("Contents").Hyperlinks.Select(link => link.InternalAddress.Split('!')[0].Trim('\''));
        string[] briefing = ["Summary", "Contents", "Forecast", "Forecast by age", "Decisions", "Growth", "Changes", "Notes"];
        Assert.Equal(briefing, names.TakeWhile(name => name != "Fit"));
        Assert.Equal(names.Except(["Contents"]).Order(), links.Order());
        Assert.Contains("Mobility", names);
        Assert.Equal("Deaths. Technical sheet", workbook.Worksheet("Fit").Cell("A2").GetText());
    }

    [Fact]
    public void A_total_with_no_model_of_its_own_has_a_workbook_without_the_models_sheets()
    {
        using var published = new Published(MadeUpRegions.OneSeries.Report().Summed());
        using var workbook = published.Open();

        WorkbookChecks.IsSound(published.Workbook, workbook);
        Assert.DoesNotContain(workbook.Worksheets, sheet => sheet.Name is "Fit" or "Growth" or "Parameters");
    }

    [Fact]
    public void Sheets_that_would_say_nothing_are_left_out()
    {
        using var published = new Published(Shapes["daily, one cohort, one variant"]());
        using var workbook = published.Open();

        Assert.DoesNotContain(
            workbook.Worksheets, sheet => sheet.Name is "Mobility" || sheet.Name.Contains(" by ", StringComparison.Ordinal));
    }

    [Fact]
    public void The_steps_of_random_walks_keep_to_a_sheet_of_their_own()
    {
        var pages = RunWorkbook.Of(new MadeUp { Steps = 20 }.Report()).Pages;

        var naming = pages.Where(page => page.Sections.Select(section => section.Table)
            .Concat(page.Charts.Concat(page.Panels).Select(chart => chart.Data))
            .SelectMany(table => table.Columns)
            .SelectMany(column => column.Values.OfType<string>().Append(column.Name))
            .Any(text => text.StartsWith("drift[", StringComparison.Ordinal)));
        Assert.Equal(["Random walks"], naming.Where(page => page.Name != "Soft modes").Select(page => page.Name));
        Assert.Equal(4, pages.Single(page => page.Name == "Soft modes").Sections[0].Table.RowCount);
    }

    [Fact]
    public void Only_modes_that_are_soft_are_charted_as_such() =>
        Assert.Single(RunWorkbook.Of(new MadeUp().Report()).Pages.Single(page => page.Name == "Soft modes").Charts);

    [Fact]
    public void Dates_and_negative_numbers_are_true_values()
    {
        using var published = new Published(new MadeUp().Report());
        using var workbook = published.Open();

        var row = workbook.Worksheet("Fit").Tables.Single().DataRange.Rows().First();
        Assert.Equal(new DateTime(2031, 3, 14), row.Field("Week ending").Value.GetDateTime());
        Assert.Equal(-0.25, row.Field("Residual").Value.GetNumber());
    }

    [Fact]
    public void Text_that_looks_like_a_formula_or_a_date_stays_text()
    {
        using var published = new Published(Awkward());
        using var workbook = published.Open();

        var cohorts = workbook.Worksheet("Fit").Tables.Single().DataRange.Rows().Take(3).Select(row => row.Field("Cohort").Value);
        Assert.Equal(Hostile.Replace('\u0001', ' '), workbook.Worksheet(1).Cell("A1").GetText());
        Assert.Equal<XLCellValue>(["5-9", "+1", "'quoted"], cohorts);
    }

    private static RunReport Awkward()
    {
        var run = new MadeUp
        {
            Cohorts = ["5-9", "+1", "'quoted"],
            Variants = ["../up", "Same", "same", new string('x', 300)],
            Label = Hostile,
        };
        return run.Report() with { Title = Hostile, Warnings = [Hostile] };
    }

    private static RunReport WithoutGrowth(RunReport report) => report with { Average = report.Average with { Growth = [] } };

    private static RunReport WithEverything()
    {
        using var previous = new Published(new MadeUp { Fitted = 4, Decline = 0.75 }.Report());
        return new MadeUp { Later = 2, LaterFactor = 1.5 }.Report() with
        {
            Synthetic = true,
            Previous = PreviousRunReader.Read(previous.Folder),
            Mobility = [new("mobility_workplaces", Enumerable.Range(0, 30).ToDictionary(MadeUp.Start.AddDays, day => -day / 50.0))],
            Revisions =
            [
                new("deaths", new Revision(MadeUp.Start, "75+", 90, 100)), new("deaths", new Revision(MadeUp.Start, "0-39", null, 100)),
            ],
            DataNotes = ["Two bands were merged."],
            Warnings = ["Few people are infectious."],
        };
    }
}
