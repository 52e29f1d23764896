using System.Text.RegularExpressions;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>The words by which tables are recognised. Each pattern is matched against a label's key.</summary>
internal static class Vocabulary
{
    /// <summary>What may trail a heading: a remark in brackets, or the numbers of footnotes.</summary>
    public const string Tail = @"( ?\(.*\))?[0-9 ,:.]*$";

    private const string AllAbroad = "(ins)?gesamt|alle( altersgruppen)?|summe|zusammen|ensemble|tous( âges)?";

    public static Regex Note { get; } =
        Pattern.Of(@"^($|contents$|(foot)?notes?\b|source\b|some (cells|shorthand)|this worksheet|because\b|(for .* )?see\b|©)");

    public static Regex Prose { get; } = Pattern.Of(@"^#|: |:$|^(source|notes?)\b|([a-z]{2,}\W+){3}");

    public static Regex SumOfPeriods { get; } = Pattern.Of(
        @"total|to date|ytd|cumulative|\b(sum|summe|ensemble|average|mean)\b|^all\b|gesamt"
        + "|[0-9] to (week|current)|^(weeks? ?)?0?1 ?(to|-) ?[0-9]{1,2}$");

    public static Regex Age { get; } = Pattern.Of(
        "^(ages?|age ?-?(groups?|bands?|class|range|category|from|years|in years)"
        + "|alter(sgruppe|sklasse)?|((tranche|classe|groupe) d['’])?[âa]ges?|edad)" + Tail);

    public static Regex AgeFrom { get; } = Pattern.Of("^(age ?(from|min|start|lower)|(min|lower|from) ?age)$");

    public static Regex AgeTo { get; } = Pattern.Of("^(age ?(to|max|end|upper)|(max|upper|to) ?age)$");

    public static Regex Cohort { get; } = Pattern.Of("^(cohort|group)s?" + Tail);

    /// <summary>A label for everyone, among ages, sexes or places.</summary>
    public static Regex Everyone { get; } = Pattern.Of(
        "^((all|both)([ -](ages?|age groups|sex(es)?|genders|persons|people|regions|areas))?( combined)?|(grand )?total|persons|people"
        + $"|any|males? (and|&) females?|m[+/ ]?f|t|p|{AllAbroad})" + Tail);

    public static Regex UnknownAge { get; } =
        Pattern.Of("^(age )?(unknown|not (known|stated)|unassigned|missing|unbekannt|unk|n/?a)( age)?" + Tail);

    /// <summary>The heading of the total of a table's age bands.</summary>
    public static Regex Total { get; } = Pattern.Of(
        $"all[ -]ages|^(all|sum|(grand )?total|{AllAbroad})( deaths| cases| persons| population)?" + Tail
        + "|^(uk )?deaths involving covid[-0-9 ]*$");

    public static Regex Male { get; } = Pattern.Of("(?<![a-z])(males?|men|männer|männlich|hommes?|masculin)(cases)?(?![a-z])|^m$");

    public static Regex Female { get; } = Pattern.Of("(?<![a-z])(females?|women|frauen|weiblich|femmes?|féminin)(cases)?(?![a-z])|^f$");

    /// <summary>Values of a column of sexes, other than the words for male and female, that are surely a part and not a total.</summary>
    public static Regex OtherSex { get; } = Pattern.Of("^([hwudx]|other|divers|non[- ]?binary|inconnu)$");

    public static Regex Sex { get; } = Pattern.Of(@"\b(sexe?|gender|geschlecht)\b");

    public static Regex Place { get; } =
        Pattern.Of("region|area|geograph|country|nation|state|county|location|district|^(code|name|place|bundesland)");

    /// <summary>Headings of columns that tell one table in a file from another.</summary>
    public static Regex Dimension { get; } = Pattern.Of(@"\b(cause|basis|metric|measure|series|variable|indicator|year)\b");

    /// <summary>Headings of numbers that are not counts.</summary>
    public static Regex NotACount { get; } =
        Pattern.Of(@"\b(rate|ratio|percent(age)?|per|average|mean|share|anteil|taux|index|id|code|unnamed|rolling|excess)\b|%");

    /// <summary>The title of a table of rates.</summary>
    public static Regex Rates { get; } = Pattern.Of(@"\brates?\b|\bper (100|million)|percentage");

    public static Regex InThousands { get; } = Pattern.Of(@"\((thousands|['’]?000s?|1,?000s?)\)|\bin (thousands|tausend)|en milliers");

    /// <summary>What a row of units under a header says of counts.</summary>
    public static Regex Unit { get; } = Pattern.Of(@"^[(\[]?(counts?|numbers?|n|no\.|persons|people|anzahl|nombre)[)\]]?$");

    public static Regex PlainCount { get; } =
        Pattern.Of("^(v4 [0-9]|value|counts?|n|num|number|total|observation|obs value|anzahl)" + Tail);

    public static Regex CareHome { get; } = Pattern.Of("(?<!(non|not in|outside|outside of|excluding|except)[ -])(care|nursing)[ -]?home");

    public static Regex CareHomeAlone { get; } = Pattern.Of("^(care|nursing)[ -]?homes?" + Tail);

    public static Regex PlaceOfDeath { get; } = Pattern.Of("home|hospital|hospice|elsewhere");

    public static Regex Cumulative { get; } =
        Pattern.Of(@"(?<!non[- ]?|not |nicht )[ck]umul|\bcum(\b|cases|deaths)|running total|(deaths|cases) to date$|\b(fe)?malecases");

    /// <summary>Words by which a heading, a title or a date itself says that dates are the first days of weeks.</summary>
    public static Regex WeekStart { get; } = Pattern.Of(
        @"\b(weeks?|wk)[ (-]*(begin|start|commenc|of\b(?! [a-z]{4}))|(start|beginning|first day) of (the |each )?week|^w/?[cb]\b");
}
