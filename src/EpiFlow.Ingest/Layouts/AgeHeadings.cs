using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>Picks out the headings that are ages.</summary>
internal static class AgeHeadings
{
    /// <summary>
    /// The positions of the ages. A date counts only beside an age. Bare numbers count where they rise evenly from 0, or say that
    /// they are ages, as "age0" does.
    /// </summary>
    public static List<int> Among(IReadOnlyList<Cell> headings)
    {
        var labels = headings.Select(AgeText.ReadOrRestore).ToList();
        var bare = labels.Where(label => label?.Form == AgeForm.Bare).Select(label => label?.Band.From).Distinct().ToList();
        var areBareAges = bare is [0, > 0 and var step, _, ..] && bare.Index().All(age => age.Item == age.Index * step);
        var isAge = labels.Zip(headings, (label, heading) => label?.Form switch
        {
            null or AgeForm.Date => false,
            AgeForm.Bare => areBareAges
                || (labels.Count(other => other is not null) > 1 && Labels.Key(heading.Text).StartsWith("age", StringComparison.Ordinal)),
            _ => true,
        }).ToList();

        // Twice over, so that a run of such dates is reached from either of its ends.
        foreach (var i in Enumerable.Range(0, labels.Count).Concat(Enumerable.Range(0, labels.Count).Reverse()))
        {
            var isDoubtful = labels[i] is { Form: AgeForm.Date } or { Form: AgeForm.Bare, Band.From: 0 };
            isAge[i] |= isDoubtful && ((i > 0 && isAge[i - 1]) || (i + 1 < isAge.Count && isAge[i + 1]));
        }

        return [.. Enumerable.Range(0, labels.Count).Where(i => isAge[i])];
    }
}
