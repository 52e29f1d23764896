using System.Text.RegularExpressions;

namespace EpiFlow.Pipelines;

/// <summary>Hides passwords and tokens in any text that is about to be shown or stored.</summary>
internal static partial class Secrets
{
    private const string Mask = "***";

    /// <summary>Hides the user part and query values of every address, a connection string's password, and a header's value.</summary>
    public static string Redact(string text)
    {
        text = Address().Replace(text, address => QueryValue().Replace(UserPart().Replace(address.Value, Mask), Mask));
        return Header().Replace(Password().Replace(text, Mask), Mask);
    }

    /// <summary>Also hides these values wherever they stand, the longest first, since one may hold another.</summary>
    public static string Redact(string text, IEnumerable<string> known) =>
        Redact(known.OrderByDescending(value => value.Length).Aggregate(text, (hidden, value) => hidden.Replace(value, Mask)));

    /// <summary>Punctuation at the end belongs to the sentence around it.</summary>
    [GeneratedRegex("""://[^\s"<>]*[^\s"<>'.,:;)\]}]""")]
    private static partial Regex Address();

    /// <summary>A password may hold an unescaped slash or @, so what follows a colon and is not a port runs to the last @.</summary>
    [GeneratedRegex(@"(?<=^://)(?:[^/:\[]*:(?!\d+(?:/|$)).*|[^/]*)(?=@)")]
    private static partial Regex UserPart();

    /// <summary>A token can have any name, so every value is hidden but the plain ones by which publishers name a file.</summary>
    [GeneratedRegex(
        @"(?<=[?&#][^=&?#]*=)(?!(?<=[?&](?:uri|file|filename|format)=)(?:[\w./-]|%2[0F])*(?:&|$))[^&]+|(?<=[?&])[^=&]+(?=&|$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex QueryValue();

    [GeneratedRegex(
        """(?<=(?<![?&]\w*)(?:password|passwd|\bpwd|\bpsw|secret|token)\s*=\s*)(?:"(?:[^"]|"")*"|'(?:[^']|'')*'|[^;\s][^;\r\n]*)""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Password();

    /// <summary>As <c>--set</c> gives it. Its end cannot be told, so the rest of the line goes, unless it is hidden already.</summary>
    [GeneratedRegex(@"(?<=--set sources\b(?:(?!\*\*\*: ).)*?\bheaders(?:\.[\w-]+)?\s*[=:])(?!\*\*\*).+")]
    private static partial Regex Header();
}
