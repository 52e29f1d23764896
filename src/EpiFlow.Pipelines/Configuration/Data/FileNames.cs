using System.Text.RegularExpressions;

namespace EpiFlow.Pipelines.Configuration.Data;

/// <summary>Turns what a server calls a file into a name that is one plain file on every system, and so cannot leave its folder.</summary>
internal static partial class FileNames
{
    private const int Longest = 120;

    /// <summary>The end of the path, unless the query names a file, as in <c>download?uri=/2020/week16.xlsx</c>.</summary>
    public static string Of(Uri address)
    {
        var named = address.Query.Split('&').Select(pair => pair.Split('=', 2)).Where(pair => NamesAFile().IsMatch(pair[0]));
        var names = named.Select(pair => pair[^1]).Prepend(address.AbsolutePath).Select(Uri.UnescapeDataString).Select(Safe).ToList();
        return names.Skip(1).FirstOrDefault(Path.HasExtension) ?? names[0];
    }

    public static string Safe(string path)
    {
        var name = Forbidden().Replace(path.Split('/', '\\')[^1], "_").TrimStart('.', '~', ' ').TrimEnd('.', ' ');
        name = name.Length > Longest ? $"{name[..(Longest / 2)]}{name[^(Longest / 2)..]}" : name;
        return name.Length == 0 || Device().IsMatch(name) ? $"_{name}" : name;
    }

    /// <summary>The name with a mark before its extension.</summary>
    public static string Marked(string name, string mark) => $"{Path.GetFileNameWithoutExtension(name)}.{mark}{Path.GetExtension(name)}";

    [GeneratedRegex("""[\p{C}<>:"|?*]""")]
    private static partial Regex Forbidden();

    [GeneratedRegex(@"^(CON|PRN|AUX|NUL|COM\d|LPT\d) *(\.|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Device();

    /// <summary>Only these, since the value of any other key may be a token.</summary>
    [GeneratedRegex(@"^\??(uri|file|filename)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NamesAFile();
}
