using System.Globalization;
using System.Text.RegularExpressions;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Parsing;

/// <summary>Reads an age band that is written in months or in fractions of a year, as surveillance of infants has them.</summary>
internal static class PartYears
{
    private const string Months = "(months?|mos?|mths?|monate|mois)";
    private const string Years = "(years?|yrs?|y)";

    public static bool NamesMonths(string key) => MonthWord.IsMatch(key);

    /// <summary>The band in whole months, both ends included; null for any other label.</summary>
    public static AgeBand? Read(string key) => NamesMonths(key) ? InMonths(key) : key.Contains('.') ? InFractions(key) : null;

    private static AgeBand? InMonths(string key)
    {
        var match = MonthBand.Match(key);
        if (!match.Success)
        {
            return null;
        }

        // A number without a unit of its own takes that of the other end.
        var toUnit = match.Groups["toYears"].Success ? 12 : 1;
        var fromUnit = match.Groups["fromYears"].Success ? 12 : 1;
        var from = match.Groups["from"].Success ? fromUnit * (int)Number(match, "from") : 0;
        if (match.Groups["open"].Success)
        {
            return new AgeBand(from, null);
        }

        var end = match.Groups["to"].Success ? toUnit * ((int)Number(match, "to") + (match.Groups["under"].Success ? 0 : 1)) : from + 1;
        return end > from ? AgeBand.Between(from, end) : null;
    }

    /// <summary>An upper end of 4.99 means under 5, and one of 0.49 under six months.</summary>
    private static AgeBand? InFractions(string key)
    {
        if (FractionBand.Match(key) is not { Success: true } match)
        {
            return null;
        }

        var from = (int)Math.Round(12 * Number(match, "from"));
        var last = Number(match, "to");
        var end = double.IsInteger(last) && !match.Groups["under"].Success ? 12 * ((int)last + 1) : (int)Math.Ceiling(2 * last) * 6;
        return end > from ? AgeBand.Between(from, end) : null;
    }

    private static double Number(Match match, string group) => double.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    private static Regex MonthWord { get; } = Pattern.Of($@"[0-9+ ]{Months}\b");

    private static Regex MonthBand { get; } = Pattern.Of(
        $"^(age[sd]? )?(?<open>>= ?|≥ ?)?((?<from>[0-9]{{1,4}})(?<open>\\+)? ?({Months}|(?<fromYears>{Years}))?)?"
        + $"(( ?(-|to) ?| (?=[0-9])|^(?=<|under))(?<under>< ?|under )?(?<to>[0-9]{{1,4}}) ?({Months}|(?<toYears>{Years}))"
        + @"|(?<open> ?\+| (and|or) (over|older)))?( old)?$");

    private static Regex FractionBand { get; } = Pattern.Of(
        @"^(?<from>[0-9]{1,3}(\.[05])?) ?(-|to) ?(?<under>< ?)?(?<to>[0-9]{1,3}(\.(9+|49+|5|0))?)" + $"( ?{Years})?$");
}
