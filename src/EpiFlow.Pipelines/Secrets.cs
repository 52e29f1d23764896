using System.Text.RegularExpressions;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Pipelines;

/// <summary>Hides passwords and tokens in any text that is about to be shown or stored.</summary>
internal static class Secrets
{
    private const string Mask = "***";

    /// <summary>Punctuation at the end belongs to the sentence around it.</summary>
    private static readonly Regex Address = Pattern.Of("""://[^\s"<>]*[^\s"<>'.,:;)\]}]""");

    /// <summary>A password may hold an unescaped slash or @, so what follows a colon and is not a port runs to the last @.</summary>
    private static readonly Regex UserPart = Pattern.Of(@"(?<=^://)(?:[^/:\[]*:(?!\d+(?:/|$)).*|[^/]*)(?=@)");

    /// <summary>A token can have any name, so every value is hidden but the plain ones by which publishers name a file.</summary>
    private static readonly Regex QueryValue = Pattern.Of(
        @"(?i)(?<=[?&#][^=&?#]*=)(?!(?<=[?&](?:uri|file|filename|format)=)(?:[\w./-]|%2[0F])*(?:&|$))[^&]+|(?<=[?&])[^=&]+(?=&|$)");

    private static readonly Regex Password = Pattern.Of(
        """(?i)(?<=(?<![?&]\w*)(?:password|passwd|\bpwd|\bpsw|secret|token)\s*=\s*)(?:"(?:[^"]|"")*"|'(?:[^']|'')*'|[^;\s][^;\r\n]*)""");

    /// <summary>As <c>--set</c> gives it. Its end cannot be told, so the rest of the line goes, unless it is hidden already.</summary>
    private static readonly Regex Header = Pattern.Of(@"(?<=--set sources\b(?:(?!\*\*\*: ).)*?\bheaders(?:\.[\w-]+)?\s*[=:])(?!\*\*\*).+");

    /// <summary>Hides the user part and query values of every address, a connection string's password, and a header's value.</summary>
    public static string Redact(string text)
    {
        text = Address.Replace(text, address => QueryValue.Replace(UserPart.Replace(address.Value, Mask), Mask));
        return Header.Replace(Password.Replace(text, Mask), Mask);
    }

    /// <summary>Also hides these values wherever they stand, the longest first, since one may hold another.</summary>
    public static string Redact(string text, IEnumerable<string> known) =>
        Redact(known.OrderByDescending(value => value.Length).Aggregate(text, (hidden, value) => hidden.Replace(value, Mask)));
}
