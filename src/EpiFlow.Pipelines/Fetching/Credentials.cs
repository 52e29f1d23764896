using System.Text;
using System.Text.RegularExpressions;

namespace EpiFlow.Pipelines.Fetching;

/// <summary>Fills in a source's <c>${VARIABLE}</c>s from the environment, and remembers their values so as to hide them.</summary>
internal sealed partial class Credentials(DownloadSettings settings, Func<string, string?> environment)
{
    private readonly HashSet<string> _values = [];

    /// <summary>A value is escaped, unless it starts the address, when it is the address or its first part.</summary>
    public Request RequestFor(string url)
    {
        var filled = Variable().Replace(url, name => name.Index == 0 ? Value(name) : Uri.EscapeDataString(Value(name)));
        if (!Uri.TryCreate(filled, UriKind.Absolute, out var address) || !Request.IsWeb(address))
        {
            throw new DownloadException("this is not a web address. In a password, write / ? # and @ as %2F %3F %23 and %40.");
        }

        var headers = settings.Headers.Select(header => (header.Name, Value: Variable().Replace(header.Value, Value))).ToList();
        if (headers.Find(header => header.Value.Any(letter => letter is < ' ' or > '~')).Name is { } unfit)
        {
            throw new DownloadException($"the header {unfit} has a line break or a character outside ASCII. Correct its value.");
        }

        if (address.UserInfo is { Length: > 0 } user)
        {
            var pair = Uri.UnescapeDataString(user.Contains(':') ? user : $"{user}:");
            headers.Add(("Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(pair))}"));
        }

        return Request.To(address, headers);
    }

    /// <summary>A variable's value may stand anywhere, as in a path, where no pattern would find it.</summary>
    public string Hide(string text) => Secrets.Redact(_values
        .SelectMany(value => new[] { value, Uri.EscapeDataString(value) })
        .OrderByDescending(value => value.Length)
        .Aggregate(text, (hidden, value) => hidden.Replace(value, Secrets.Mask, StringComparison.Ordinal)));

    private string Value(Match variable)
    {
        var name = variable.Groups[1].Value;
        var value = environment(name)?.Trim() is { Length: > 0 } set
            ? set
            : throw new DownloadException($"it needs the environment variable {name}, which is not set. Set it.");
        _values.Add(value);
        return value;
    }

    [GeneratedRegex(@"\$\{(\w+)\}")]
    private static partial Regex Variable();
}
