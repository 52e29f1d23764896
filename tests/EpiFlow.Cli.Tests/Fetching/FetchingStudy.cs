using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Fetching;

/// <summary>The tiny study with an empty input folder, and a publisher of its deaths.</summary>
public abstract class FetchingStudy : IDisposable
{
    private readonly string[] _lines;
    private string _source = "file: deaths.csv";

    protected FetchingStudy()
    {
        _lines = File.ReadAllLines(Study.Folder.File(TinyStudy.DeathsFile));
        File.Delete(Study.Folder.File(TinyStudy.DeathsFile));
        Site.Stalled = Time.ExpireTimeout;
    }

    private protected TinyStudy Study { get; } = new();

    private protected Publisher Site { get; } = new();

    private protected SkippingTime Time { get; } = new();

    /// <summary>The content of each file in the input folder, by its path from there, without the fetcher's own.</summary>
    protected Dictionary<string, string> Inputs => Directory.GetFiles(Study.Folder.File("input"), "*", SearchOption.AllDirectories)
        .Where(path => !path.Contains(".downloads"))
        .ToDictionary(path => Path.GetRelativePath(Study.Folder.File("input/tiny"), path).Replace('\\', '/'), File.ReadAllText);

    public void Dispose()
    {
        Site.Dispose();
        Study.Dispose();
        GC.SuppressFinalize(this);
    }

    protected string Release(int weeks) => string.Concat(_lines[..(weeks + 1)].Select(line => line + "\n"));

    /// <summary>Gives the source these settings, in which <c>SITE/</c> stands for the publisher's address.</summary>
    protected void Source(string settings)
    {
        settings = settings.Replace("SITE/", Site.Index);
        Study.Edit(TinyStudy.PipelineFile, _source, settings);
        _source = settings;
    }

    private protected Invocation Fetch() =>
        Invocation.Of(["fetch", "tiny"], session => session with { Home = Study.Folder.Path, Time = Time });
}
