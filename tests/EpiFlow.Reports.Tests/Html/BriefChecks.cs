using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using PuppeteerSharp;
using PuppeteerSharp.Media;

namespace EpiFlow.Reports.Tests.Html;

/// <summary>What must hold of any brief, in a real browser.</summary>
internal static partial class BriefChecks
{
    /// <summary>With everything unfolded, names what reaches beyond the window's sides or has a scroll bar of its own.</summary>
    private const string Overflowing = """
        () => {
          document.querySelectorAll('details').forEach(each => each.open = true);
          const width = document.documentElement.clientWidth;
          const outside = [...document.querySelectorAll('html, main *')].filter(each => {
            const box = each.getBoundingClientRect();
            const scrolls = each.scrollWidth > each.clientWidth
                && (each.tagName === 'HTML' || /auto|scroll/.test(getComputedStyle(each).overflowX));
            return scrolls || box.right > width + 1 || box.left < -1;
          });
          document.querySelectorAll('details').forEach(each => each.open = false);
          return outside.slice(0, 5).map(each => each.outerHTML.slice(0, 150));
        }
        """;

    /// <summary>No request leaves it, no script fails, nothing scrolls sideways at either width, and every link leads somewhere.</summary>
    public static async Task IsSound(Chromium browser, IPage page)
    {
        foreach (var width in new[] { Chromium.Phone, Chromium.Desktop })
        {
            await page.SetViewportAsync(new() { Width = width, Height = 800 });
            Assert.Empty(await page.EvaluateFunctionAsync<string[]>(Overflowing));
        }

        Assert.Empty(await page.EvaluateExpressionAsync<string[]>(
            "[...document.links].map(link => link.getAttribute('href')).filter(href => !document.getElementById(href.slice(1)))"));
        Assert.Empty(browser.Faults);
    }

    /// <summary>With all else hidden, on the shorter of A4 and US Letter.</summary>
    public static async Task TopPrintsOnOnePage(IPage page)
    {
        await page.EvaluateExpressionAsync("document.querySelectorAll('main > :not(.top), footer').forEach(each => each.hidden = true)");
        var pdf = Encoding.Latin1.GetString(await page.PdfDataAsync(new() { Format = PaperFormat.Letter }));
        Assert.Single(PdfPage().Matches(pdf));
    }

    /// <summary>The first chart's forecast and ranges are those of <c>forecast.csv</c>, to the figures shown.</summary>
    /// <param name="rows">The headline forecast's rows of that file.</param>
    public static async Task ChartEquals(IPage page, string within, IReadOnlyList<Dictionary<string, string>> rows)
    {
        var shown = await page.EvaluateFunctionAsync<Dictionary<string, string>[]>(
            """
            within => {
              const table = document.querySelector(`${within} figure table`);
              const names = [...table.tHead.rows[0].cells].map(cell => cell.textContent);
              return [...table.tBodies[0].rows]
                  .map(row => Object.fromEntries(names.map((name, k) => [k ? name : 'date', row.cells[k].textContent])));
            }
            """,
            within);
        Assert.NotEmpty(rows);
        foreach (var row in rows)
        {
            var date = DateOnly.Parse(row["period_end"], CultureInfo.InvariantCulture).ToString("d MMM yyyy", CultureInfo.InvariantCulture);
            var cells = Assert.Single(shown, each => each["date"] == date);
            var range = cells["90% interval"].Split(" to ");
            Assert.All([(cells["Forecast"], "q50"), (range[0], "q05"), (range[1], "q95")], pair =>
                Assert.Equal(Number(row[pair.Item2]), Number(pair.Item1), Math.Min(0.5, 0.005 * Number(row[pair.Item2])) + 1e-9));
        }
    }

    public static Task<string[]> Texts(this IPage page, string selector) => page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].filter(each => each.checkVisibility()).map(each => each.textContent)",
        selector);

    public static double Number(string text) => double.Parse(text, NumberStyles.Any, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"/Type\s*/Page\b")]
    private static partial Regex PdfPage();
}
