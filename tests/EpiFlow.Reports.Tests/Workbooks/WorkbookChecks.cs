using System.Globalization;
using System.Xml.Linq;
using ClosedXML.Excel;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Workbooks.Drawing;

namespace EpiFlow.Reports.Tests.Workbooks;

/// <summary>What must hold for the workbook of any run, checked from the published files alone.</summary>
internal static class WorkbookChecks
{
    public static void All(string folder)
    {
        var path = Path.Combine(folder, "report.xlsx");
        using var workbook = new XLWorkbook(path);
        IsSound(path, workbook);
        AgreesWithTheCsvFiles(workbook, folder);
    }

    /// <summary>Valid, in the house style, and with charts that show their cells.</summary>
    public static void IsSound(string path, XLWorkbook workbook)
    {
        using var document = SpreadsheetDocument.Open(path, isEditable: false);
        var errors = new OpenXmlValidator(FileFormatVersions.Office2019).Validate(document, TestContext.Current.CancellationToken);
        Assert.Empty(errors.Select(error => $"{error.Part?.Uri} {error.Path?.XPath}: {error.Description}"));
        Assert.All(workbook.Worksheets, FollowsTheHouseRules);
        var charts = document.WorkbookPart!.WorksheetParts.SelectMany(sheet => sheet.DrawingsPart?.ChartParts ?? []).ToList();
        Assert.NotEmpty(charts);
        Assert.All(charts, chart => IsTiedToItsCells(XElement.Parse(chart.ChartSpace!.OuterXml), workbook));
    }

    private static void FollowsTheHouseRules(IXLWorksheet sheet)
    {
        Assert.NotEqual("", sheet.Cell("A1").GetText());
        Assert.Empty(sheet.MergedRanges);
        Assert.DoesNotContain(sheet.CellsUsed(), cell => cell.HasFormula || cell.Value.IsError);
        Assert.NotEmpty(sheet.PageSetup.PrintAreas);
    }

    private static void IsTiedToItsCells(XElement chart, XLWorkbook workbook)
    {
        var c = Markup.ChartSpace;
        Assert.Equal(3, chart.Descendants(c + "title").Count(title => title.Value.Length > 0));
        Assert.NotEmpty(chart.Descendants(c + "ser"));
        foreach (var formula in chart.Descendants(c + "f"))
        {
            var cells = workbook.Worksheet("Chart data").Range(formula.Value.Split('!')[1]).Cells().ToList();
            var points = formula.Parent!.Descendants(c + "pt").ToList();
            Assert.NotEmpty(points);
            Assert.Equal(cells.Count(cell => !cell.Value.IsBlank), points.Count);
            foreach (var point in points.Where(_ => formula.Parent.Name.LocalName == "numRef"))
            {
                var cached = double.Parse(point.Value, CultureInfo.InvariantCulture);
                Assert.Equal(cached, cells[(int)point.Attribute("idx")!].Value.GetUnifiedNumber(), Math.Abs(cached) * 1e-13);
            }
        }
    }

    private static void AgreesWithTheCsvFiles(XLWorkbook workbook, string folder)
    {
        var best = CsvFile.Read(Path.Combine(folder, "evidence.csv"), row => (Name: row.Text("variant"), Weight: row.Number("weight")))
            .MaxBy(variant => variant.Weight).Name;
        var combined = CsvFile
            .Read(Path.Combine(folder, "forecast.csv"), row => row.Text("variant") == "ensemble" ? row.Text("series") : "")
            .ToHashSet();
        (string, string)[] interval = [("Median", "q50"), ("Lower 90%", "q05"), ("Upper 90%", "q95"), ("Mean", "mean")];
        Same("Forecast", "forecast.csv", row => Is(row, Headline(row), "stochastic"), [.. interval, ("Observed", "observed")]);
        Same("Nowcast", "nowcast.csv", row => Is(row, best, "conditional"), interval);
        Same("Fit", "residuals.csv", row => row.Text("variant") == best, [("Best fit", "mean"), ("Residual", "residual")]);
        Same("Model comparison", "evidence.csv", _ => true, [("Log evidence", "log_evidence"), ("Weight", "weight")]);
        Same("Parameters", "parameters.csv", row => !IsStep(row), [("Posterior median", "q50"), ("Posterior upper 90%", "q95")]);
        if (workbook.Worksheets.Contains("Sensitivity"))
        {
            Same("Parameters", "parameters.csv", row => !IsStep(row), [("Most probable (MAP)", "map")]);
        }

        if (CsvFile.Read(Path.Combine(folder, "parameters.csv"), IsStep).Contains(true))
        {
            Same("Random walks", "parameters.csv", row => IsStep(row) && row.Text("variant") == best, [("Posterior median", "q50")]);
        }

        if (workbook.Worksheets.Contains("Growth"))
        {
            Same("Growth", "growth.csv", row => row.Text("variant") == "average", [("R median", "reproduction_q50")]);
        }

        string Headline(CsvFile.Row row) => combined.Contains(row.Text("series")) ? "ensemble" : "average";

        static bool IsStep(CsvFile.Row row) => row.Text("parameter").Contains("[day ", StringComparison.Ordinal);

        static bool Is(CsvFile.Row row, string variant, string kind) =>
            (row.Text("variant"), row.Text("kind"), row.Text("cohort")) == (variant, kind, "all");

        // Rows are matched by sorting whole rows, as a sheet may order them differently. A sheet keeps 15 digits.
        void Same(string sheet, string file, Func<CsvFile.Row, bool> wanted, (string Heading, string Column)[] columns)
        {
            var expected =
                CsvFile.Read(Path.Combine(folder, file), row => wanted(row) ? Row(columns.Select(pair => row.Number(pair.Column))) : null);
            var shown = workbook.Worksheet(sheet).Tables.First().DataRange.Rows().Select(row => Row(columns.Select(pair =>
                row.Field(pair.Heading).Value is { IsBlank: false } value ? value.GetNumber() : (double?)null)));
            Assert.Equal(expected.OfType<string>().Order(StringComparer.Ordinal), shown.Order(StringComparer.Ordinal));
        }

        static string Row(IEnumerable<double?> values) =>
            string.Join(' ', values.Select(value => value?.ToString("G15", CultureInfo.InvariantCulture)));
    }
}
