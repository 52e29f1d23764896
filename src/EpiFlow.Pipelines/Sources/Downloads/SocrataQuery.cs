using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>
/// Pages through a data set of Socrata's SODA 2 API, which gives only 1,000 rows unless it is asked for more with <c>$limit</c> and
/// <c>$offset</c>, and keeps them in order only under <c>$order</c> (dev.socrata.com/docs/paging.html).
/// </summary>
internal sealed partial class SocrataQuery
{
    public const int DefaultRows = 1000;

    /// <summary>The most that version 2.0 of the API allows.</summary>
    private const int PageRows = 50_000;

    private readonly Request _request;
    private readonly List<string> _parameters;
    private readonly int _limit;
    private readonly long _firstOffset;

    public SocrataQuery(Request request)
    {
        _request = request;
        _parameters = [.. request.Address.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries)];
        if (Take("$query") is not null)
        {
            throw new DownloadException(
                "a $query cannot be paged. Write it with $select and $where, or give it a LIMIT above its rows and set 'paging' to none.");
        }

        _limit = int.TryParse(Take("$limit"), CultureInfo.InvariantCulture, out var limit) && limit > 0 ? limit : PageRows;
        _firstOffset = long.TryParse(Take("$offset"), CultureInfo.InvariantCulture, out var offset) ? offset : 0;

        // Rows that tie in the order asked for could change places between pages. Grouped rows have no :id.
        var group = Take("$group");
        var order = string.Join(',', new[] { Take("$order"), group ?? ":id" }.OfType<string>().Distinct());
        _parameters.AddRange(group is null ? [] : [$"$group={group}"]);
        _parameters.Add($"$order={order}");
    }

    public static bool Recognises(Uri address) => Resource().IsMatch(address.AbsolutePath);

    /// <summary>The request for the rows after those that have come.</summary>
    public Request After(long rows)
    {
        var query = FormattableString.Invariant($"{string.Join('&', _parameters)}&$limit={_limit}&$offset={_firstOffset + rows}");
        return _request.Follow(new Uri($"{_request.Address.GetLeftPart(UriPartial.Path)}?{query}"));
    }

    /// <summary>A server may give fewer rows than were asked for, but not fewer than its default unless the table has ended.</summary>
    public bool IsLast(TablePage page) => page.Rows.Count < Math.Min(_limit, DefaultRows);

    /// <summary>Removes a parameter, and returns its value as the address writes it.</summary>
    private string? Take(string name)
    {
        var found = _parameters.Find(pair => Uri.UnescapeDataString(pair.Split('=')[0]).Equals(name, StringComparison.OrdinalIgnoreCase));
        _parameters.Remove(found!);
        return found?.Split('=', 2)[^1];
    }

    [GeneratedRegex(@"/resource/[a-z0-9]{4}-[a-z0-9]{4}(\.csv|\.json)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Resource();
}
