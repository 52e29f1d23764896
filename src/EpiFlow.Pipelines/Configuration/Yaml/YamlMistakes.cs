using YamlDotNet.Core;

namespace EpiFlow.Pipelines.Configuration.Yaml;

/// <summary>Turns the parser's complaints, which speak of tokens, into the line at fault and what to do about it.</summary>
internal static class YamlMistakes
{
    private const string Remedy = "Indent with spaces, close every bracket, and put quotes around text that holds a colon, "
        + "or that holds a comma or bracket inside { } or [ ].";

    /// <param name="reached">The line that the parser had reached, for an error that names none.</param>
    public static (long Line, string Problem) Explain(Exception error, string text, long reached)
    {
        if (error is not YamlException yaml)
        {
            return (reached, $"this is not valid YAML. {Remedy}");
        }

        // The parser blames a tab on the start of the map that holds it, which may be the top of the file.
        var lines = text.Split('\n');
        var line = yaml.Start.Line;
        var cause = yaml.Message.TrimEnd('.');
        var tabbed = Array.FindIndex(lines, (int)Math.Clamp(line - 1, 0, lines.Length), IsIndentedWithTab);
        if (tabbed >= 0 && (tabbed + 1 == line || cause.Contains(" tab ")))
        {
            return (tabbed + 1, "this is not valid YAML, since the line is indented with a tab. Indent with spaces.");
        }

        var faulty = lines.ElementAtOrDefault((int)line - 1) ?? "";
        var remedy = faulty.StartsWith("```", StringComparison.Ordinal) ? SettingValues.FenceRemedy
            : cause.Contains("quoted scalar") && faulty.Contains('\\') ? SettingValues.BackslashRemedy
            : Remedy;
        return (line, $"this is not valid YAML ({cause}). {remedy}");
    }

    private static bool IsIndentedWithTab(string line) => line.TrimStart(' ').StartsWith('\t') && line.Trim() is not ("" or ['#', ..]);
}
