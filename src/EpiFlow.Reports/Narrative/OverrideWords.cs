using System.Globalization;

namespace EpiFlow.Reports.Narrative;

/// <summary>The options of the command line, in the words of someone who never sees it.</summary>
internal static class OverrideWords
{
    /// <param name="options">Each an option and its value, such as <c>--seed 2</c>.</param>
    public static string Of(IEnumerable<string> options)
    {
        var byOption = options.Select(option => option.Split(' ', 2)).GroupBy(parts => parts[0], parts => parts[^1]);
        return string.Join(' ', byOption.OrderBy(option => option.Key != "--as-of").Select(option => Sentence(option.Key, [.. option])));
    }

    private static string Sentence(string option, List<string> values) => option switch
    {
        "--as-of" when DateOnly.TryParse(values[0], CultureInfo.InvariantCulture, out var date) =>
            $"This forecast looks back: it was made as if no data after {Words.Date(date)} had been published.",
        "--region" => $"Only {Words.List(values, max: 6)} {(values.Count == 1 ? "was" : "were")} forecast in this run.",
        "--variant" => $"This run uses only part of the model's variants: {Words.List(values)}.",
        "--seed" => $"This run was repeated with other random numbers (seed {values[0]}).",
        "--set" => $"This is a trial with changed settings: {Words.List(values, max: 4)}.",
        _ => $"This is a trial with the option {option} {string.Join(' ', values)}.",
    };
}
