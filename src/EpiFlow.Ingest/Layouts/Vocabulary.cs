using System.Text.RegularExpressions;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>The words by which tables are recognised. Each pattern is matched against a label's key.</summary>
internal static partial class Vocabulary
{
    /// <summary>What may trail a heading: a remark in brackets, or the numbers of footnotes.</summary>
    public const string Tail = @"( ?\(.*\))?[0-9 ,:.]*$";

    private const string AllAbroad = "(ins)?gesamt|alle( altersgruppen)?|summe|zusammen|ensemble|tous( âges)?";

    [GeneratedRegex(
        @"^($|contents$|(foot)?notes?\b|source\b|some (cells|shorthand)|this worksheet|because\b|(for .* )?see\b|©)",
        Labels.OnKeys)]
    public static partial Regex Note { get; }

    [GeneratedRegex(@"^#|: |:$|^(source|notes?)\b|([a-z]{2,}\W+){3}", Labels.OnKeys)]
    public static partial Regex Prose { get; }

    [GeneratedRegex(
        @"total|to date|ytd|cumulative|\b(sum|summe|ensemble|average|mean)\b|^all\b|gesamt"
        + "|[0-9] to (week|current)|^(weeks? ?)?0?1 ?(to|-) ?[0-9]{1,2}$",
        Labels.OnKeys)]
    public static partial Regex SumOfPeriods { get; }

    [GeneratedRegex(
        "^(ages?|age ?-?(groups?|bands?|class|range|category|from|years|in years)"
        + "|alter(sgruppe|sklasse)?|((tranche|classe|groupe) d['’])?[âa]ges?|edad)" + Tail,
        Labels.OnKeys)]
    public static partial Regex Age { get; }

    [GeneratedRegex("^(age ?(from|min|start|lower)|(min|lower|from) ?age)$", Labels.OnKeys)]
    public static partial Regex AgeFrom { get; }

    [GeneratedRegex("^(age ?(to|max|end|upper)|(max|upper|to) ?age)$", Labels.OnKeys)]
    public static partial Regex AgeTo { get; }

    [GeneratedRegex("^(cohort|group)s?" + Tail, Labels.OnKeys)]
    public static partial Regex Cohort { get; }

    /// <summary>A label for everyone, among ages, sexes or places.</summary>
    [GeneratedRegex(
        "^((all|both)([ -](ages?|age groups|sex(es)?|genders|persons|people|regions|areas))?( combined)?|(grand )?total|persons|people"
        + $"|any|males? (and|&) females?|m[+/ ]?f|t|p|{AllAbroad})" + Tail,
        Labels.OnKeys)]
    public static partial Regex Everyone { get; }

    [GeneratedRegex("^(age )?(unknown|not (known|stated)|unassigned|missing|unbekannt|unk|n/?a)( age)?" + Tail, Labels.OnKeys)]
    public static partial Regex UnknownAge { get; }

    /// <summary>The heading of the total of a table's age bands.</summary>
    [GeneratedRegex(
        $"all[ -]ages|^(all|sum|(grand )?total|{AllAbroad})( deaths| cases| persons| population)?" + Tail
        + "|^(uk )?deaths involving covid[-0-9 ]*$",
        Labels.OnKeys)]
    public static partial Regex Total { get; }

    [GeneratedRegex("(?<![a-z])(males?|men|männer|männlich|hommes?|masculin)(cases)?(?![a-z])|^m$", Labels.OnKeys)]
    public static partial Regex Male { get; }

    [GeneratedRegex("(?<![a-z])(females?|women|frauen|weiblich|femmes?|féminin)(cases)?(?![a-z])|^f$", Labels.OnKeys)]
    public static partial Regex Female { get; }

    /// <summary>Values of a column of sexes, other than the words for male and female, that are surely a part and not a total.</summary>
    [GeneratedRegex("^([hwudx]|other|divers|non[- ]?binary|inconnu)$", Labels.OnKeys)]
    public static partial Regex OtherSex { get; }

    [GeneratedRegex(@"\b(sexe?|gender|geschlecht)\b", Labels.OnKeys)]
    public static partial Regex Sex { get; }

    [GeneratedRegex("region|area|geograph|country|nation|state|county|location|district|^(code|name|place|bundesland)", Labels.OnKeys)]
    public static partial Regex Place { get; }

    /// <summary>Headings of columns that tell one table in a file from another.</summary>
    [GeneratedRegex(@"\b(cause|basis|metric|measure|series|variable|indicator|year)\b", Labels.OnKeys)]
    public static partial Regex Dimension { get; }

    /// <summary>Headings of numbers that are not counts.</summary>
    [GeneratedRegex(
        @"\b(rate|ratio|percent(age)?|per|average|mean|share|anteil|taux|index|id|code|unnamed|rolling|excess)\b|%",
        Labels.OnKeys)]
    public static partial Regex NotACount { get; }

    /// <summary>The title of a table of rates.</summary>
    [GeneratedRegex(@"\brates?\b|\bper (100|million)|percentage", Labels.OnKeys)]
    public static partial Regex Rates { get; }

    [GeneratedRegex(@"\((thousands|['’]?000s?|1,?000s?)\)|\bin (thousands|tausend)|en milliers", Labels.OnKeys)]
    public static partial Regex InThousands { get; }

    /// <summary>What a row of units under a header says of counts.</summary>
    [GeneratedRegex(@"^[(\[]?(counts?|numbers?|n|no\.|persons|people|anzahl|nombre)[)\]]?$", Labels.OnKeys)]
    public static partial Regex Unit { get; }

    [GeneratedRegex("^(v4 [0-9]|value|counts?|n|num|number|total|observation|obs value|anzahl)" + Tail, Labels.OnKeys)]
    public static partial Regex PlainCount { get; }

    [GeneratedRegex("(?<!(non|not in|outside|outside of|excluding|except)[ -])(care|nursing)[ -]?home", Labels.OnKeys)]
    public static partial Regex CareHome { get; }

    [GeneratedRegex("^(care|nursing)[ -]?homes?" + Tail, Labels.OnKeys)]
    public static partial Regex CareHomeAlone { get; }

    [GeneratedRegex("home|hospital|hospice|elsewhere", Labels.OnKeys)]
    public static partial Regex PlaceOfDeath { get; }

    [GeneratedRegex(
        @"(?<!non[- ]?|not |nicht )[ck]umul|\bcum(\b|cases|deaths)|running total|(deaths|cases) to date$|\b(fe)?malecases",
        Labels.OnKeys)]
    public static partial Regex Cumulative { get; }

    /// <summary>Words by which a heading, a title or a date itself says that dates are the first days of weeks.</summary>
    [GeneratedRegex(
        @"\b(weeks?|wk)[ (-]*(begin|start|commenc|of\b(?! [a-z]{4}))|(start|beginning|first day) of (the |each )?week|^w/?[cb]\b",
        Labels.OnKeys)]
    public static partial Regex WeekStart { get; }
}
