using System.Text.RegularExpressions;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Choosing;

/// <summary>What a label says is counted, so that cases are never taken for deaths.</summary>
internal static class Subjects
{
    /// <summary>Whether it names what a kind of source counts. Plain counts may be of anything, and so have no name.</summary>
    public static bool NamesOwn(string key, SourceKind kind) => kind switch
    {
        SourceKind.Counts => false,
        SourceKind.Cases => Cases.IsMatch(key),
        SourceKind.Population => People.IsMatch(key),
        _ => Deaths.IsMatch(key),
    };

    /// <summary>Whether it names only one of the other things that EpiFlow reads.</summary>
    public static bool NamesAnother(string key, SourceKind kind) =>
        kind != SourceKind.Counts
        && !NamesOwn(key, kind)
        && (EventIn(key) is not null || key.Contains("population", StringComparison.Ordinal));

    public static string? EventIn(string key) => Deaths.IsMatch(key) ? "deaths" : Cases.IsMatch(key) ? "cases" : null;

    /// <summary>The one sex that a label names; null if it names both or neither.</summary>
    public static string? SexIn(string label)
    {
        var key = Labels.Key(label);
        return (Vocabulary.Male.IsMatch(key), Vocabulary.Female.IsMatch(key)) switch
        {
            (true, false) => "males",
            (false, true) => "females",
            _ => null,
        };
    }

    private static Regex Deaths { get; } =
        Pattern.Of("death|died|dead|fatalit|mortality|todesf|verstorben|décès|occurrences|registrations"
            + "|deceduti|decessi|fallecid|defunciones|óbitos|avlidna|overleden");

    private static Regex Cases { get; } = Pattern.Of("case|positive|infection|fälle");

    private static Regex People { get; } = Pattern.Of(@"\bpop|persons|people|\bsize|residents|bevölkerung|einwohner");
}
