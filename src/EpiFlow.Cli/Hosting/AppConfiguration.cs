using EpiFlow.Models;
using EpiFlow.Pipelines;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Storage;
using Microsoft.Extensions.Configuration;

namespace EpiFlow.Cli.Hosting;

/// <summary>The <c>EpiFlow</c> section of <c>appsettings.json</c> under the environment's variables. Keys are paths with colons.</summary>
internal sealed class AppConfiguration
{
    public const string Schedules = "Schedules";

    private const string Section = "EpiFlow";
    private const int Format = 1;

    private static readonly string[] Folders = ["PipelinesFolder", "InputFolder", "OutputFolder"];

    private static readonly string[] Keys =
    [
        "Format", .. Folders, "Threads", Schedules, "Postgres", "NodeTimeoutSeconds", "LogFormat", "LogLevel",
        "FailureWebhook", "FailureWebhookFormat", "ForecastWebhook", "ForecastWebhookFormat",
    ];

    private readonly IConfiguration _environment = new ConfigurationBuilder().AddEnvironmentVariables($"{Section}__").Build();
    private readonly IConfiguration _file;
    private readonly string _home;

    public AppConfiguration(string home)
    {
        _home = home;
        Location = Path.Combine(home, "appsettings.json");
        _file = ReadFile(Location);
        Only("", Keys);
        this["Format"].RequireFormat(Format);
    }

    public string Location { get; }

    public Setting this[string key] => Value(_environment[key]) is { } value
        ? Setting.Of(key, value, Variable(key))
        : Setting.Of(key, Value(_file[key]), Location);

    /// <summary>The keys of a list's items.</summary>
    public IReadOnlyList<string> Items(string key) =>
        [.. Children(key).Select(child => $"{key}:{child.Given.Key}").Distinct(StringComparer.OrdinalIgnoreCase)];

    /// <summary>Refuses any other name under a key, so that a misspelt one is never ignored.</summary>
    public void Only(string key, params string[] names)
    {
        foreach (var (given, place) in Children(key))
        {
            if (!names.Contains(given.Key, StringComparer.OrdinalIgnoreCase))
            {
                var within = key.Length == 0 ? "" : $" in '{key}'";
                throw new PipelineException(place, $"unknown key '{given.Key}'{within}. {Spelling.Suggest(given.Key, names)}");
            }

            if (given.GetChildren().Any() && !given.Key.Equals(Schedules, StringComparison.OrdinalIgnoreCase))
            {
                throw new PipelineException(place, $"'{given.Key}' takes a single value.");
            }
        }
    }

    /// <summary>A path from the folder of the settings file.</summary>
    public string Folder(string key, string? fallback = null) => PortablePath.Resolve(_home, this[key].PathText(fallback));

    private static string? Value(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();

    /// <summary>Other sections may belong to other programs, but one of ours in the wrong place must not be ignored.</summary>
    private static bool IsMisplaced(IConfigurationSection section) => Keys.Contains(section.Key, StringComparer.OrdinalIgnoreCase)
        || (!section.Key.Equals(Section, StringComparison.OrdinalIgnoreCase) && Folders.Any(key => section[key] is not null));

    private static string Variable(string key) => $"the environment variable {Section}__{key.Replace(":", "__")}";

    private static IConfigurationSection ReadFile(string path)
    {
        var root = JsonSettingsFile.Read(path);
        return root.GetChildren().FirstOrDefault(IsMisplaced) is { } misplaced
            ? throw new PipelineException(path, $"'{misplaced.Key}' is not read here. Settings go in a section named '{Section}'.")
            : root.GetSection(Section);
    }

    private IEnumerable<(IConfigurationSection Given, string Position)> Children(string key)
    {
        return Under(_file).Select(each => (each, Location)).Concat(Under(_environment).Select(each => (each, Variable(each.Path))));

        IEnumerable<IConfigurationSection> Under(IConfiguration root) => (key.Length == 0 ? root : root.GetSection(key)).GetChildren();
    }
}
