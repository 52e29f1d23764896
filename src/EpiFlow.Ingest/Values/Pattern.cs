using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;

namespace EpiFlow.Ingest.Values;

/// <summary>
/// Makes the readers' regular expressions. They are interpreted: the runtime's interpreter comes compiled, whereas generated
/// patterns would take longer to compile at every start than a study's files take to read.
/// </summary>
internal static class Pattern
{
    public static Regex Of([StringSyntax(StringSyntaxAttribute.Regex)] string pattern) =>
        new(pattern, RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture);
}
