using System.Text;
using System.Text.Json;
using EpiFlow.Pipelines;
using EpiFlow.Pipelines.Configuration.Yaml;
using Microsoft.Extensions.Configuration;

namespace EpiFlow.Cli.Hosting;

/// <summary>Reads a JSON settings file in any encoding, and places its mistakes. One that is missing or blank has no settings.</summary>
internal static class JsonSettingsFile
{
    public static IConfiguration Read(string path)
    {
        var text = File.Exists(path) ? SettingsFile.ReadText(path) : "";
        return string.IsNullOrWhiteSpace(text) ? new ConfigurationBuilder().Build() : Parse(text, path);
    }

    private static IConfigurationRoot Parse(string text, string path)
    {
        try
        {
            using var json = new MemoryStream(Encoding.UTF8.GetBytes(text));
            return new ConfigurationBuilder().AddJsonStream(json).Build();
        }
        catch (Exception error) when (error is JsonException or FormatException)
        {
            var place = error is JsonException { LineNumber: { } line } ? $"{path}:{line + 1}" : path;
            var cause = error.Message.Split(" LineNumber:")[0];
            var remedy = cause.Contains("escap") ? SettingValues.BackslashRemedy
                : cause.Contains("'`'") ? SettingValues.FenceRemedy
                : "Check the line's quotes, commas and brackets.";
            throw new PipelineException(place, $"this is not valid JSON. {cause} {remedy}");
        }
    }
}
