using System.Text.RegularExpressions;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>What is counted, of which disease, where, and by which date: "Measles: cases in the North, by date of report".</summary>
internal static class SubjectLine
{
    public static string Of(RunReport report) => Of(report.Series[0], report.Subject, report.Place?.Name ?? report.Subject.Area);

    /// <summary>Null where no region has results to say what is counted.</summary>
    public static string? Of(RegionalReport report)
    {
        if (report.Reports.FirstOrDefault() is not { } first)
        {
            return null;
        }

        var regions = Words.Count(report.Regions.Count, "region");
        var place = report.WholeName is { } whole ? $"{whole} ({regions})" : regions;
        return Of(first.Series[0], report.Subject, place);
    }

    private static string Of(SeriesReport series, Subject subject, string? place)
    {
        var line = series.Heading();
        if (subject.Disease is { } disease && !Mentions(disease))
        {
            line = $"{Words.Capital(disease)}: {Uncapitalised(line)}";
        }

        var where = place is null || Mentions(place) ? "" : $" in {place}";
        return line + where + (subject.Basis is null ? "" : $", by {subject.Basis}");

        bool Mentions(string name) => Regex.IsMatch(series.Label, $@"\b{Regex.Escape(name)}\b", RegexOptions.IgnoreCase);
    }

    /// <summary>An abbreviation such as ICU keeps its capitals.</summary>
    private static string Uncapitalised(string text) =>
        text is [var first, var second, ..] && char.IsLower(second) ? char.ToLowerInvariant(first) + text[1..] : text;
}
