using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Studies.Windows;
using EpiFlow.Reports;

namespace EpiFlow.Cli.Display;

/// <summary>The lines that end a study of window lengths.</summary>
internal static class WindowsSummary
{
    public static void Write(TextWriter output, string title, IReadOnlyList<WindowRun> windows, string folder)
    {
        output.WriteLine(title);
        output.WriteLine();
        TextTable.Write(output, [["Window", "Last day", "Converged", "Run"], .. windows.Select(Row)]);
        output.WriteLine();
        output.WritePath("Table", folder, WindowStudy.TableFile);
        output.WritePath("Workbook", folder, PublishedFiles.Workbook);
    }

    private static string[] Row(WindowRun window) =>
        [window.Length, Figures.Text(window.Report.WindowEnd), window.Converged ? "yes" : "NO", window.Id];
}
