using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Counts;

/// <summary>What each band means beside its neighbours: 0, 5, 10 are first ages, and 0-1 before 1-4 is the first year alone.</summary>
internal static class AgeBandResolver
{
    /// <summary>A last single year this high stands for all who are older too, as 90 does in ONS's estimates.</summary>
    private const int OpenFrom = 75;

    /// <summary>The band that is meant by each band as written.</summary>
    public static Dictionary<AgeBand, AgeBand> Of(List<AgeLabel> labels, string place, ICollection<string> warnings)
    {
        var bands = labels.Select(label => label.Band).Distinct().OrderBy(band => band.From).ToList();
        if (labels.All(label => label.Form == AgeForm.Bare) && AreFirstAges(bands))
        {
            var starting = AgeBand.Starting([.. bands.Select(band => band.From)]);
            warnings.Add($"{place}: each age was taken as the first of a band: {string.Join(", ", starting)}.");
            return bands.Zip(starting).ToDictionary();
        }

        // A lone number after wide bands is an open band that has lost its plus sign, as in "AGE 65".
        var isLastOpen = bands is [.., { To: not null } before, var last] && before.To > before.From && last.To == last.From
            && last.From is > 1 and < OpenFrom && labels.Contains(new AgeLabel(last, AgeForm.Bare));
        if (isLastOpen)
        {
            warnings.Add($"{place}: the last age, {bands[^1]}, follows wider bands and was taken to mean {bands[^1]} and over.");
        }

        var endingEarly = EndingEarly(bands, place, warnings);
        return bands.ToDictionary(band => band, band => band switch
        {
            _ when endingEarly.Contains(band) => band with { To = band.To - 1 },
            _ when band.To == band.From && band == bands[^1] && (isLastOpen || band.From >= OpenFrom) => band with { To = null },
            _ when labels.Contains(new AgeLabel(band, AgeForm.Over)) && LeavesOutOneYear(band, bands) => band with { From = band.From - 1 },
            _ => band,
        });
    }

    /// <summary>Whether bare numbers are the lower bounds of bands (0, 1, 5, 10), and not consecutive single years.</summary>
    private static bool AreFirstAges(List<AgeBand> ages) =>
        ages.Count > 1 && ages.Zip(ages.Skip(1)).Count(pair => pair.First.End == pair.Second.From) <= 1 && ages[^1].From > ages.Count;

    /// <summary>The bands that stop short of the last age written, as in 0-5, 5-10. Even alone, 0-1 does so before 1-4.</summary>
    private static List<AgeBand> EndingEarly(List<AgeBand> bands, string place, ICollection<string> warnings)
    {
        var closed = bands.FindAll(band => band.To > band.From);
        var touching = closed.FindAll(band => bands.Any(next => next != band && next.From == band.To));
        if (closed.Count < 2 || touching.Count < closed.Count - 1 || !touching.Any(band => band.To > 1))
        {
            return touching.FindAll(band => band == new AgeBand(0, 1));
        }

        warnings.Add(
            $"{place}: each band ends at the age where the next begins, so {closed[0]} was taken as under {closed[0].To}, and so on.");
        return closed;
    }

    /// <summary>"Over 90" straight after 85-89 would leave out those of 90, and so must include them.</summary>
    private static bool LeavesOutOneYear(AgeBand over, List<AgeBand> bands) =>
        bands.Any(other => other.End == over.From - 1) && bands.All(other => other.End != over.From);
}
