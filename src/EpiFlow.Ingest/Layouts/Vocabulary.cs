using System.Text.RegularExpressions;
using static EpiFlow.Ingest.Values.Labels;

namespace EpiFlow.Ingest.Layouts;

/// <summary>The words by which tables are recognised. Each pattern is matched against a label's key.</summary>
internal static class Vocabulary
{
    /// <summary>What may trail a heading: a remark in brackets, or the numbers of footnotes.</summary>
    public const string Tail = @"( ?\(.*\))?[0-9 ,:.]*$";

    public static Regex Note { get; } =
        Pattern(@"^($|contents$|(foot)?notes?\b|source\b|some (cells|shorthand)|this worksheet|because\b|©)");

    public static Regex Prose { get; } = Pattern(@"^#|: |:$|^(source|notes?)\b|([a-z]{2,}\W+){3}");

    public static Regex SumOfPeriods { get; } = Pattern(
        @"total|to date|ytd|cumulative|\bsum\b|^all\b|gesamt|[0-9] to (week|current)|^(weeks? ?)?0?1 ?(to|-) ?[0-9]{1,2}$");

    public static Regex Age { get; } =
        Pattern(@"^(ages?|age ?-?(groups?|bands?|class|range|category|from|years|in years)|alter(sgruppe)?|âge|edad)" + Tail);

    public static Regex AgeFrom { get; } = Pattern("^(age ?(from|min|start|lower)|(min|lower|from) ?age)$");

    public static Regex AgeTo { get; } = Pattern("^(age ?(to|max|end|upper)|(max|upper|to) ?age)$");

    public static Regex Cohort { get; } = Pattern("^(cohort|group)s?" + Tail);

    /// <summary>A label for everyone, among ages, sexes or places.</summary>
    public static Regex Everyone { get; } = Pattern(
        "^((all|both)([ -](ages?|age groups|sex(es)?|persons|people|regions|areas))?|(grand )?total|persons|people|(ins)?gesamt|t|p)"
            + Tail);

    public static Regex UnknownAge { get; } =
        Pattern("^(age )?(unknown|not (known|stated)|unassigned|missing|unbekannt|unk|n/?a)( age)?" + Tail);

    /// <summary>The heading of the total of a table's age bands.</summary>
    public static Regex Total { get; } = Pattern(
        @"all[ -]ages|^(all|(grand )?total|(ins)?gesamt)( deaths| cases| persons| population)?" + Tail
            + "|^(uk )?deaths involving covid[-0-9 ]*$");

    public static Regex Male { get; } = Pattern("(?<![a-z])(males?|men|männer)(cases)?(?![a-z])");

    public static Regex Female { get; } = Pattern("(?<![a-z])(females?|women|frauen)(cases)?(?![a-z])");

    public static Regex Sex { get; } = Pattern(@"\b(sex|gender|geschlecht)\b");

    public static Regex Place { get; } =
        Pattern("region|area|geograph|country|nation|state|county|location|district|^(code|name|place|bundesland)");

    /// <summary>Headings of columns that tell one table in a file from another.</summary>
    public static Regex Dimension { get; } = Pattern(@"\b(cause|basis|metric|measure|series|variable|indicator|year)\b");

    /// <summary>Headings of numbers that are not counts.</summary>
    public static Regex NotACount { get; } =
        Pattern(@"\b(rate|ratio|percent(age)?|per|average|mean|share|index|id|code|unnamed|rolling|excess)\b|%");

    public static Regex PlainCount { get; } = Pattern("^(v4 [0-9]|value|counts?|n|num|number|total|observation|obs value|anzahl)" + Tail);

    public static Regex CareHome { get; } = Pattern("care[ -]?home");

    public static Regex Cumulative { get; } = Pattern(@"(?<!non[- ]?|not )cumul|^cum ?(cases|deaths)|running total|\b(fe)?malecases");
}
