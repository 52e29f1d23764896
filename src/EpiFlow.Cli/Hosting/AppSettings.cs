using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Cli.Hosting;

/// <summary>Defaults for this machine, from the <c>EpiFlow</c> section of <c>appsettings.json</c> and then from the environment.</summary>
internal sealed record AppSettings(string PipelinesFolder, string InputFolder, string OutputFolder, int Threads)
{
    public const int MaxThreads = 1024;

    public static AppSettings Load(string home) => Read(new(home));

    public static AppSettings Read(AppConfiguration configuration)
    {
        var threads = configuration[nameof(Threads)].Integer(0, max: MaxThreads);
        return new(
            configuration.Folder(nameof(PipelinesFolder), "pipelines"),
            configuration.Folder(nameof(InputFolder), "input"),
            configuration.Folder(nameof(OutputFolder), "output"),
            threads > 0 ? threads : Environment.ProcessorCount);
    }
}
