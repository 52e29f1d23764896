using System.Text;
using System.Text.RegularExpressions;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Text;

/// <summary>
/// Notices text that was decoded wrongly. No file says which code page it is in, but in the wrong one its words are spelt as no
/// Western language spells them. A letter that merely has the wrong accent cannot be told.
/// </summary>
internal static class Garbling
{
    private const string Accented = "[À-ÖØ-öø-ÿŠšŒœŽžŸ]";

    private static readonly Lazy<Regex> Misspelling = new(() => Pattern.Of(string.Join(
        '|',
        @"[\u0080-\u009F¤¦¨¬¯¸ƒˆ˜]", // Codes that are unassigned, or that nobody types.
        @"[^\0-~\u00A0‘’“”„«»–—…¹²³†‡]{3}", // Another alphabet.
        @"\p{Ll}[À-ÖØ-ÞŠŒŽŸ]|\p{L}[À-ÖØ-ÞŠŒŽŸ]\p{Ll}", // A capital inside a word.
        @"\p{L}[^\p{L}\0-~\u00A0\u00AD‘’´·–—…]\p{L}", // A symbol inside a word.
        $"(?!à){Accented}[0-9]|[0-9](?![àèé]){Accented}", // A letter in place of a dash, a sign or a space in a number.
        @"(?<![\p{L}0-9])[²³][0-9]", // The Macintosh's signs for "at most" and "at least".
        @"[ÂÃ][^\p{L}\0-~]|â[€‰]"))); // UTF-8, in a file that is not so throughout.

    public static bool Shows(string text, Encoding readAs) => !Ascii.IsValid(text)
        && (readAs.CodePage == TextFile.FallbackCodePage ? Misspelling.Value.IsMatch(text) : text.Contains('\uFFFD'));

    public static string Problem(string quoted, Encoding readAs)
    {
        var cause = readAs.CodePage == TextFile.FallbackCodePage
            ? "The file is not UTF-8 and was read as Windows-1252, but seems to be in another code page"
            : "Some of its characters were lost or are not valid Unicode";
        return $"{quoted} looks garbled. {cause}, so labels may be misread. Save it again from its source as CSV UTF-8 or as .xlsx.";
    }
}
