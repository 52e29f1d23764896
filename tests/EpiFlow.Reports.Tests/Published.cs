using ClosedXML.Excel;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Tests;

/// <summary>A report's files in a temporary folder.</summary>
internal sealed class Published : IDisposable
{
    private readonly TemporaryFolder _parent = new();

    public Published(RunReport report)
    {
        Folder = _parent.File("run-1");
        PublishedFiles.Write(report, Folder);
    }

    public string Folder { get; }

    public string Workbook => Path.Combine(Folder, PublishedFiles.Workbook);

    /// <summary>Every file in the folder or beside it, by its path from the folder.</summary>
    public IEnumerable<string> Files =>
        Directory.GetFiles(_parent.Path, "*", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(Folder, path));

    public string[] Lines(string file) => File.ReadAllLines(Path.Combine(Folder, file));

    public XLWorkbook Open() => new(Workbook);

    public void Dispose() => _parent.Dispose();
}
