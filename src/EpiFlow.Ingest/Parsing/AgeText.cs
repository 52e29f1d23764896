using System.Globalization;
using System.Text.RegularExpressions;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Parsing;

/// <summary>How an age was written. Some forms are ambiguous, and are resolved by comparison with the other bands.</summary>
internal enum AgeForm
{
    Band,

    /// <summary>A number alone: a single year, or the first year of a band.</summary>
    Bare,

    /// <summary>"Over 90", which people write both for 91 and over and for 90 and over.</summary>
    Over,

    /// <summary>A part of the first year, such as "under 7 days". The parts are added up.</summary>
    Infant,

    /// <summary>A band whose ends are counted in months, from a label such as "6-23 months" or "0.5-0.99".</summary>
    Months,

    /// <summary>A band such as 5-9 that a spreadsheet turned into a date.</summary>
    Date,
}

internal sealed record AgeLabel(AgeBand Band, AgeForm Form);

/// <summary>Reads one label as an age band.</summary>
internal static class AgeText
{
    public const int Oldest = 200;
    private const int MaxLabelLength = 60;

    /// <summary>The number of a footnote, set apart from the age before it.</summary>
    private const string Marker = "( [0-9])?$";

    /// <summary>The band that a label spells out, or null.</summary>
    public static AgeLabel? Read(string label)
    {
        if (label.Length > MaxLabelLength || !label.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        var key = Labels.Key(label);
        if (Interval.Match(key) is { Success: true } interval)
        {
            return Band(Number(interval, "from"), interval.Groups["to"].Success ? Number(interval, "to") - 1 : null);
        }

        if (Footnoted.IsMatch(key))
        {
            return null;
        }

        if (PartYears.Read(key) is { } months)
        {
            return months.From % 12 == 0 && (months.To is null || months.End % 12 == 0) && !PartYears.NamesMonths(key)
                ? Band(months.From / 12, months.To / 12)
                : new AgeLabel(months, AgeForm.Months);
        }

        key = Labels.Key(Filler.Replace(key, " "));
        if (double.TryParse(key, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var age))
        {
            return double.IsInteger(age) && age <= Oldest ? new AgeLabel(new AgeBand((int)age, (int)age), AgeForm.Bare) : null;
        }

        return key switch
        {
            _ when Matches(Closed, out var closed) =>
                Band(Number(closed, "from"), Number(closed, "to") - (closed.Groups["under"].Success ? 1 : 0)),
            _ when Matches(Open, out var open) => Band(Number(open, "from"), null),
            _ when Matches(Under, out var under) => Band(0, Number(under, "to") - 1),
            _ when Matches(UpTo, out var upTo) => Band(0, Number(upTo, "to")),
            _ when Matches(Over, out var over) => new AgeLabel(new AgeBand(Number(over, "from") + 1, null), AgeForm.Over),
            _ when Infant.IsMatch(key) => new AgeLabel(new AgeBand(0, 0), AgeForm.Infant),
            _ => null,
        };

        bool Matches(Regex pattern, out Match match) => (match = pattern.Match(key)).Success;
    }

    /// <summary>Whether it can only be an age, which a bare number need not be.</summary>
    public static bool IsBand(Cell cell) => !cell.IsTyped && Read(cell.Text) is { Form: not AgeForm.Bare };

    /// <summary>The band that a label spells out, or that it did before a spreadsheet took it for a date.</summary>
    public static AgeLabel? ReadOrRestore(Cell cell)
    {
        if (Read(cell.Text) is { } label)
        {
            return label;
        }

        if (MonthAndNumber.Match(Labels.Key(cell.Text)) is { Success: true } match
            && DateText.Month(match.Groups["m"].Value) is > 0 and var month)
        {
            return Restored(month, Number(match, "n"));
        }

        if (DateText.Any(cell) is not { } reading || (reading.DayFirst ?? reading.MonthFirst) is not { } date)
        {
            return null;
        }

        // 5-9 became a day of the year in which it was typed, but 10-14 became the first of October 2014.
        var endsInYear = date.Year is > 2012 and < 2020 && (date.Day == 1 || date.Month == 1);
        return endsInYear ? Restored(Math.Max(date.Day, date.Month), date.Year % 100) : Restored(date.Day, date.Month);
    }

    private static AgeLabel Restored(int first, int second) =>
        new(new AgeBand(Math.Min(first, second), Math.Max(first, second)), AgeForm.Date);

    private static AgeLabel? Band(int from, int? to) =>
        from <= Oldest && !(to < from) ? new AgeLabel(new AgeBand(from, to), AgeForm.Band) : null;

    private static int Number(Match match, string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    private static Regex Filler { get; } = Pattern.Of(
        @"(?<![a-z])(ages?d?|ag|group|band|years?|yrs?|y|jahren?|ans?|años|old|of|de|von"
        + @"|covid([- ]?19)?|deaths|cases|contact|persons|people|(fe)?males?|(wo)?men)(?![a-z])|(?<=[0-9])s\b|\ba(?=[0-9]{2})|[:,()]");

    /// <summary>A subheading with the number of its footnote, such as "Males 4".</summary>
    private static Regex Footnoted { get; } =
        Pattern.Of("^(persons|people|(fe)?males|(wo)?men|deaths|cases|age group) ?[0-9]+(, ?[0-9]+)*,?$");

    private static Regex Closed { get; } =
        Pattern.Of(@"^x?(?<from>[0-9]{1,3})( ?(-+|to|bis|à|a|\.\.?) ?| )(?<under>< ?|un[dt]er )?(?<to>[0-9]{1,3})" + Marker);

    private static Regex Interval { get; } = Pattern.Of(@"^\[(?<from>[0-9]{1,3}), ?((?<to>[0-9]{1,3})|inf)\)$");

    private static Regex Under { get; } = Pattern.Of(@"^(<|un[dt]er|less than|below|moins|lt|x\.) ?(?<to>[0-9]{1,3})" + Marker);

    private static Regex UpTo { get; } =
        Pattern.Of(@"^((<=|≤|up to|bis) ?(?<to>[0-9]{1,3})|(?<to>[0-9]{1,3}) (and|or|&) (under|younger|less))$");

    private static Regex Over { get; } = Pattern.Of(@"^(>|over|über|plus) ?(?<from>[0-9]{1,3})$");

    private static Regex Open { get; } = Pattern.Of(
        @"^((?<from>[0-9]{1,3}) ?(\+|-|plus|up|(and|or|&) ?(over|older|above|more|up)|(und|oder|u\.) (älter|mehr)|(et|ou) (plus|\+))"
        + @"( ?[0-9])?|(>=|≥|ge|ab) ?(?<from>[0-9]{1,3})|x(?<from>[0-9]{1,3})\.)$");

    private static Regex Infant { get; } =
        Pattern.Of(@"^((<|under) ?[0-9]{1,2} (days|weeks)|(>=|≥)? ?[0-9]{1,2} (days|weeks)( and over)? (and|to|-) (< ?|under )?1)$");

    private static Regex MonthAndNumber { get; } =
        Pattern.Of(@"^((?<n>[0-9]{1,2})[-. /]+(?<m>\p{L}{3,9})\.?|(?<m>\p{L}{3,9})[-. /]+(?<n>[0-9]{1,2}))$");
}
