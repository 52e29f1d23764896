using System.Net.Http.Headers;
using System.Text;
using System.Text.RegularExpressions;
using EpiFlow.Pipelines.Configuration.Data;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Fills in a source's <c>${VARIABLE}</c>s from the environment, and remembers their values so as to hide them.</summary>
internal sealed partial class Credentials(DownloadSettings settings, Func<string, string?> environment)
{
    private const string ContactVariable = "EPIFLOW_CONTACT";

    private readonly HashSet<string> _values = [];

    /// <summary>The source's contact or else the machine's, without the characters that a header's comment cannot hold.</summary>
    public string? Contact => (settings.Contact ?? environment(ContactVariable))?.Trim() is { Length: > 0 } contact
        ? string.Concat(contact.Select(letter => letter is < ' ' or > '~' or '(' or ')' or '\\' ? '_' : letter))
        : null;

    /// <summary>The header for an address's user and password; null if it has none. A user alone has an empty password.</summary>
    public static AuthenticationHeaderValue? BasicAuthorization(Uri address)
    {
        var pair = Uri.UnescapeDataString(address.UserInfo.Contains(':') ? address.UserInfo : $"{address.UserInfo}:");
        return address.UserInfo.Length == 0 ? null : new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(pair)));
    }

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

        if (BasicAuthorization(address) is { } authorization)
        {
            headers.Add(("Authorization", authorization.ToString()));
        }

        return Request.To(address, headers);
    }

    /// <summary>A variable's value may stand anywhere, as in a path, where no pattern would find it.</summary>
    public string Hide(string text) => Secrets.Redact(text, _values.Concat(_values.Select(Uri.EscapeDataString)));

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
