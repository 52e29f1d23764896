using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Workbooks;

/// <summary>
/// Compiling the code that writes a workbook takes longer than writing one. Writing a tiny one in memory gets that done on a core
/// that would be idle.
/// </summary>
internal static class JitWarmUp
{
    private static readonly Lazy<Task> Once = new(() => Task.Run(() => WorkbookWriter.Bytes(TinyDocument())));

    /// <summary>Starts it on another thread, once in a process. Nothing needs to wait for it.</summary>
    public static Task Start() => Once.Value;

    private static Document TinyDocument()
    {
        var chart = Chart.Over([DateOnly.FromDateTime(DateTime.UnixEpoch)], "Date", date => date)
            .Band("Band", _ => new(1, 0, 2))
            .Line("Line", _ => 1, Palette.Main)
            .Points("Points", _ => 1, Palette.Observed)
            .Titled("Chart", "Value");
        var table = Table.Of(["Row"]).With("Text", row => row).With("Number", _ => 1);
        Page prose = new("Prose", "Prose") { Paragraphs = [new("Heading", Emphasis.Heading), new("Alert", Emphasis.Alert)] };
        Page figures = new("Figures", "Figures") { Charts = [chart], Sections = [new Section("Table", table) { Shaded = true }] };
        return new("JitWarmUp", [prose, figures]) { Created = DateTimeOffset.UnixEpoch };
    }
}
