using System.Globalization;
using System.Text;
using System.Text.Json;
using EpiFlow.Models;
using EpiFlow.Pipelines;
using EpiFlow.Pipelines.Settings;
using EpiFlow.Pipelines.Storage;
using Microsoft.Extensions.Configuration;

namespace EpiFlow.Cli.Hosting;

/// <summary>The <c>EpiFlow</c> section of <c>appsettings.json</c> under the environment's variables. Keys are paths with colons.</summary>
internal sealed class AppConfiguration
{
    public const string Schedules = "Schedules";

    private const string Section = "EpiFlow";

    private static readonly string[] Keys =
    [
        "Format", "PipelinesFolder", "InputFolder", "OutputFolder", "Threads",
        Schedules, "Postgres", "NodeTimeoutSeconds", "FailureWebhook", "LogFormat", "LogLevel",
    ];

    private readonly IConfiguration _environment = new ConfigurationBuilder().AddEnvironmentVariables($"{Section}__").Build();
    private readonly IConfiguration _file;
    private readonly string _home;

    public AppConfiguration(string home)
    {
        (_home, Location) = (home, Path.Combine(home, "appsettings.json"));
        _file = ReadFile(Location);
        Only("", Keys);
        if (this["Format"].Integer(1, least: 1) > 1)
        {
            throw this["Format"].Error("this release of EpiFlow reads format 1. Install a newer one.");
        }
    }

    public string Location { get; }

    public Setting this[string key]
    {
        get
        {
            var (value, place) = string.IsNullOrWhiteSpace(_environment[key]) ? (_file[key], Location) : (_environment[key], Variable(key));
            var kind = string.IsNullOrWhiteSpace(value) ? SettingKind.Absent : SettingKind.Scalar;
            return new(kind, key, place) { Scalar = value?.Trim() ?? "" };
        }
    }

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

    private static string Variable(string key) => $"the environment variable {Section}__{key.Replace(":", "__")}";

    private static IConfigurationSection ReadFile(string path)
    {
        var text = File.Exists(path) ? SettingsFile.ReadText(path) : "";
        try
        {
            using var json = new MemoryStream(Encoding.UTF8.GetBytes(string.IsNullOrWhiteSpace(text) ? "{}" : text));
            var root = new ConfigurationBuilder().AddJsonStream(json).Build();

            // Other sections may belong to other programs, but one of ours in the wrong place must not be ignored.
            var misplaced = root.GetChildren().FirstOrDefault(each => Keys.Contains(each.Key, StringComparer.OrdinalIgnoreCase)
                || (!each.Key.Equals(Section, StringComparison.OrdinalIgnoreCase) && Keys[1..4].Any(key => each[key] is not null)));
            return misplaced is null
                ? root.GetSection(Section)
                : throw new PipelineException(path, $"'{misplaced.Key}' is not read here. Settings go in a section named '{Section}'.");
        }
        catch (Exception error) when (error is JsonException or FormatException)
        {
            var line = (error as JsonException)?.LineNumber + 1;
            var cause = error.Message.Split(" LineNumber:")[0];
            throw new PipelineException(
                line is null ? path : string.Create(CultureInfo.InvariantCulture, $"{path}:{line}"),
                $"this is not valid JSON. {cause}{(cause.Contains("escap") ? $" {SettingValues.BackslashRemedy}" : "")}");
        }
    }

    private IEnumerable<(IConfigurationSection Given, string Place)> Children(string key)
    {
        return Under(_file).Select(each => (each, Location)).Concat(Under(_environment).Select(each => (each, Variable(each.Path))));

        IEnumerable<IConfigurationSection> Under(IConfiguration root) => (key.Length == 0 ? root : root.GetSection(key)).GetChildren();
    }
}
