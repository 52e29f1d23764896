using System.Text.RegularExpressions;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Choosing;

/// <summary>What the deaths in a table are from, in the order in which tables are preferred.</summary>
internal enum Cause
{
    Epidemic,
    Unstated,

    /// <summary>Some other cause that its labels name.</summary>
    Other,

    /// <summary>Labelled "total deaths", which beside the epidemic's deaths means all causes but alone may not.</summary>
    Total,
    All,
}

/// <summary>Reads the cause of death from a table's labels and titles.</summary>
internal static class Causes
{
    public static Regex Epidemic { get; } = Pattern.Of("(?<!non[- ]|not |without )(covid|coronavirus|sars-cov)");

    public static Regex AllCauses { get; } = Pattern.Of("all[ -]cause");

    /// <summary>The underlying cause, which counts fewer deaths than those "involving" it.</summary>
    public static Regex Underlying { get; } = Pattern.Of("due to|underlying");

    /// <summary>A table's own labels outrank its titles. A title that names both causes is that of a sheet with a table of each.</summary>
    public static Cause Of(Candidate candidate)
    {
        var titles = candidate.Descriptions.Where(text => Epidemic.IsMatch(text) != AllCauses.IsMatch(text)).ToList();
        return candidate.OwnKey switch
        {
            var own when Epidemic.IsMatch(own) => Cause.Epidemic,
            var own when AllCauses.IsMatch(own) || RegisteredTotal.IsMatch(own) => Cause.All,
            var own when TotalDeaths.IsMatch(own) => Cause.Total,
            var own when NamedCause.IsMatch(own) || candidate.Facets.Any(NamesOneCause) => Cause.Other,
            _ when titles.Count > 0 => titles.Exists(Epidemic.IsMatch) ? Cause.Epidemic : Cause.All,
            _ when candidate.Says(Epidemic) => Cause.Epidemic,
            _ when candidate.Says(RegisteredTotal) || candidate.Says(OnsTitle) => Cause.All,
            _ => Cause.Unstated,
        };
    }

    /// <summary>
    /// Whether "total deaths" is the total of a table that is all about the epidemic, as in NISRA's, where it stands for both sexes.
    /// It is not if anything else in the table is labelled as the epidemic's.
    /// </summary>
    public static bool IsEpidemicTotal(Candidate candidate) =>
        (TotalDeaths.IsMatch(candidate.OwnKey) || RegisteredTotal.IsMatch(candidate.OwnKey))
        && candidate.Says(Epidemic)
        && !candidate.Says(AllCauses)
        && !candidate.Layout.Others.Any(MentionsEpidemic);

    public static bool IsCauseColumn(Facet facet) => CauseHeading.IsMatch(facet.Heading);

    private static bool NamesOneCause(Facet facet) => IsCauseColumn(facet) && !Vocabulary.Everyone.IsMatch(Labels.Key(facet.Value));

    private static bool MentionsEpidemic(Field field) => Epidemic.IsMatch($"{field.Key} {Labels.Key(field.Context)}")
        || (!field.IsNumeric && field.DistinctCells.Any(cell => Epidemic.IsMatch(Labels.Key(cell.Text))));

    private static Regex CauseHeading { get; } = Pattern.Of(@"\bcauses?\b|ursache");

    private static Regex NamedCause { get; } = Pattern.Of("deaths (involving|due to|where the underlying)");

    private static Regex RegisteredTotal { get; } = Pattern.Of("total[ -]registered[ -]deaths");

    private static Regex TotalDeaths { get; } = Pattern.Of(@"\b(total|all) deaths");

    /// <summary>ONS's tables of all causes do not say so, but their titles begin in these ways.</summary>
    private static Regex OnsTitle { get; } = Pattern.Of("weekly provisional (figures on death|death (registrations|occurrences))");
}
