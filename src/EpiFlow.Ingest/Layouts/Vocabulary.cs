using System.Text.RegularExpressions;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>The words by which tables are recognised. Each pattern is matched against a label's key.</summary>
internal static class Vocabulary
{
    /// <summary>What may trail a heading: a remark in brackets, or the numbers of footnotes.</summary>
    public const string Tail = @"( ?\(.*\))?[0-9 ,:.]*$";

    private const string AllAbroad =
        "(ins)?gesamt|alle( altersgruppen)?|summe|zusammen|ensemble|tous( âges)?|tot(ale?s?|aal|alt)?|todos|overall";

    /// <summary>A longer heading that mentions a sex or a place describes counts.</summary>
    private const int MaxDimensionLength = 29;

    public static Regex Note { get; } =
        Pattern.Of(@"^($|contents$|(foot)?notes?\b|source\b|some (cells|shorthand)|this worksheet|because\b|(for .* )?see\b|©)");

    public static Regex Prose { get; } = Pattern.Of(@"^#|: |:$|^(source|notes?)\b|([a-z]{2,}\W+){3}");

    public static Regex SumOfPeriods { get; } = Pattern.Of(
        @"total|to date|ytd|cumulative|\b(sum|summe|ensemble|average|mean)\b|^all\b|gesamt"
        + "|[0-9] to (week|current)|^(weeks? ?)?0?1 ?(to|-) ?[0-9]{1,2}$");

    public static Regex Age { get; } = Pattern.Of(
        "^(ages?|age ?-?(groups?|bands?|class|range|category|from)?,?( (in )?(years|months))?"
        + "|alter(sgruppe|sklasse)?|((tranche|classe|groupe) d['’])?[âa]ges?|edad)" + Tail);

    /// <summary>A heading of ages that are not in years.</summary>
    public static Regex AgeUnit { get; } =
        Pattern.Of(@"(?i)\b(age|alter|âge)(?!.*year).*\b((?<months>months?|monaten?|mois)|(?<unit>weeks|days))\b");

    /// <summary>An age that has its own unit.</summary>
    public static Regex OwnUnit { get; } = Pattern.Of(@"(?i)mo|year|yr|[0-9] ?y\b|day|week");

    public static Regex AgeFrom { get; } = Pattern.Of("^(age ?(from|min|start|lower)|(min|lower|from) ?age)$");

    public static Regex AgeTo { get; } = Pattern.Of("^(age ?(to|max|end|upper)|(max|upper|to) ?age)$");

    public static Regex Cohort { get; } = Pattern.Of("^(cohort|group)s?" + Tail);

    /// <summary>A label for everyone, among ages, sexes or places.</summary>
    public static Regex Everyone { get; } = Pattern.Of(
        "^((all|both)([ -](ages?|age groups|sex(es)?|genders|persons|people|regions|areas|groups|places|locations|settings))?"
        + $"( combined)?|(grand )?total|persons|people|any|males? (and|&) females?|m[+/ ]?f|t|p|{AllAbroad})" + Tail);

    /// <summary>A label for both sexes that could mean something else in another column.</summary>
    private static Regex BothSexes { get; } = Pattern.Of("^(b|bs|btsx|beide|tp)$");

    /// <summary>The label of those whose age, sex or date is not known.</summary>
    public static Regex Unknown { get; } = Pattern.Of(
        "^(age |date |week )?(unknown|not (known|stated|specified|reported|available)|unassigned|unspecified|undated"
        + "|missing|unbekannt|inconnue?|unk|<?n/?a>?|nan|null)( age| date| week)?" + Tail);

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
        Pattern.Of("region|area|geograph|country|nation|state|county|location|district|provinc|canton|jurisdiction"
            + @"|^(code|name|bundesland|geo\b|place(?![ -]?of))");

    /// <summary>The subheading or title of rows or columns that are each a place.</summary>
    public static Regex ByPlace { get; } =
        Pattern.Of(@"\bby [a-z ]*(region|area|board|district|authority|country|state)\b|^(local government district|region)");

    /// <summary>Headings of the codes and positions of places, which look like counts.</summary>
    public static Regex PlaceCode { get; } = Pattern.Of(@"\b(fips|uid|ags|nuts|lat|latitude|long|lon|longitude)\b|^(code3|codice)");

    public static Regex MentionsWeeks { get; } = Pattern.Of("week|woche|semaine");

    /// <summary>Headings of columns that tell one table in a file from another.</summary>
    public static Regex Dimension { get; } = Pattern.Of(@"\b(cause|basis|metric|measure|series|variable|indicator|year)\b|^place[ -]?of");

    /// <summary>Headings of numbers that are not counts.</summary>
    public static Regex NotACount { get; } =
        Pattern.Of(@"\b(rate|ratio|percent(age)?|per|average|mean|share|anteil|taux|index|id|code|unnamed|rolling|excess)\b|%");

    /// <summary>Headings of numbers that were worked out from counts or are expected of them.</summary>
    public static Regex Derived { get; } = Pattern.Of(@"\b(avg|smoothed|expected|baseline|lower|upper)\b");

    /// <summary>The title of a table of rates.</summary>
    public static Regex Rates { get; } = Pattern.Of(@"\brates?\b|\bper (100|million)|percentage");

    public static Regex InThousands { get; } = Pattern.Of(@"\((thousands|['’]?000s?|1,?000s?)\)|\bin (thousands|tausend)|en milliers");

    /// <summary>What a row of units under a header says of counts.</summary>
    public static Regex Unit { get; } = Pattern.Of(@"^[(\[]?(counts?|numbers?|n|no\.|persons|people|anzahl|nombre)[)\]]?$");

    public static Regex PlainCount { get; } =
        Pattern.Of("^(v4 [0-9]|value|counts?|n|num|number|total|observation|(obs|metric) value|anzahl)" + Tail);

    public static Regex CareHome { get; } = Pattern.Of("(?<!(non|not in|outside|outside of|excluding|except)[ -])(care|nursing)[ -]?home");

    public static Regex CareHomeAlone { get; } = Pattern.Of("^(care|nursing)[ -]?homes?" + Tail);

    public static Regex PlaceOfDeath { get; } = Pattern.Of("home|hospital|hospice|elsewhere");

    public static Regex Cumulative { get; } =
        Pattern.Of(@"(?<!non[- ]?|not |nicht )[ck]umul|\bcum(\b|cases|deaths)|running total|(deaths|cases) to date$|\b(fe)?malecases");

    /// <summary>Words by which a heading, a title or a date itself says that dates are the first days of weeks.</summary>
    public static Regex WeekStart { get; } = Pattern.Of(
        @"\b(weeks?|wk)[ (-]*(begin|start|commenc|of\b(?! [a-z]{4}))|(start|beginning|first day) of (the |each )?week|^w/?[cb]\b");

    /// <summary>Whether a label's key stands for everyone, under a heading with this key.</summary>
    public static bool IsEveryone(string heading, string label) =>
        Everyone.IsMatch(label) || (Sex.IsMatch(heading) && BothSexes.IsMatch(label));

    /// <summary>
    /// Whether a field tells tables apart. Numbers do so under a heading such as "sex" or "area code", not "deaths by sex".
    /// </summary>
    public static bool IsDimension(Field field) =>
        field.Key.Length <= MaxDimensionLength
        && AgeText.Read(field.Key) is null
        && (Sex.IsMatch(field.Key) || Place.IsMatch(field.Key) || Dimension.IsMatch(field.Key))
        && (!field.IsNumeric || field.Key.Split(' ') is [_] or [.., "code" or "id"]);
}
