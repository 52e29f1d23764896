using System.Globalization;
using System.Text;
using System.Text.Json;
using EpiFlow.Models;
using EpiFlow.Pipelines;
using EpiFlow.Pipelines.Settings;
using Microsoft.Extensions.Configuration;

namespace EpiFlow.Cli.Hosting;

/// <summary>Defaults for this machine, from the <c>EpiFlow</c> section of <c>appsettings.json</c> and then from the environment.</summary>
internal sealed record AppSettings(string PipelinesFolder, string InputFolder, string OutputFolder, int Threads)
{
    public const int MostThreads = 1024;

    private const string FileName = "appsettings.json";
    private const string Section = "EpiFlow";
    private const string FormatKey = "Format";

    private static readonly string[] Keys =
        [FormatKey, nameof(PipelinesFolder), nameof(InputFolder), nameof(OutputFolder), nameof(Threads)];

    public static AppSettings Load(string home)
    {
        var path = Path.Combine(home, FileName);
        var file = ReadFile(path);
        var environment = new ConfigurationBuilder().AddEnvironmentVariables($"{Section}__").Build();
        var variables = environment.GetChildren().Select(each => (each, Variable(each.Key)));
        foreach (var (given, place) in file.GetChildren().Select(each => (each, path)).Concat(variables))
        {
            if (!Keys.Contains(given.Key, StringComparer.OrdinalIgnoreCase))
            {
                throw new PipelineException(place, $"unknown key '{given.Key}'. {Spelling.Suggest(given.Key, Keys)}");
            }

            if (given.GetChildren().Any())
            {
                throw new PipelineException(place, $"'{given.Key}' takes a single value.");
            }
        }

        if (Get(FormatKey).Integer(1, least: 1) > 1)
        {
            throw Get(FormatKey).Error("this release of EpiFlow reads format 1. Install a newer one.");
        }

        var threads = Get(nameof(Threads)).Integer(0, most: MostThreads);
        return new(
            Folder(nameof(PipelinesFolder), "pipelines"),
            Folder(nameof(InputFolder), "input"),
            Folder(nameof(OutputFolder), "output"),
            threads > 0 ? threads : Environment.ProcessorCount);

        string Folder(string key, string fallback) => Get(key).Text(fallback) is var folder && !folder.Any(char.IsControl)
            ? Path.Combine(home, folder.Replace('\\', Path.DirectorySeparatorChar))
            : throw Get(key).Error("the path holds a control character. In JSON, write each backslash twice or use forward slashes.");

        Setting Get(string key)
        {
            var (value, place) = string.IsNullOrWhiteSpace(environment[key]) ? (file[key], path) : (environment[key], Variable(key));
            var kind = string.IsNullOrWhiteSpace(value) ? SettingKind.Absent : SettingKind.Scalar;
            return new(kind, key, place) { Scalar = value?.Trim() ?? "" };
        }
    }

    private static string Variable(string key) => $"the environment variable {Section}__{key}";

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
            throw new PipelineException(
                line is null ? path : string.Create(CultureInfo.InvariantCulture, $"{path}:{line}"),
                $"this is not valid JSON. {error.Message.Split(" LineNumber:")[0]}");
        }
    }
}
