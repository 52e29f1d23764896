using System.Text;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>An address with the headers that prove who is asking, which go to no server but the one that they were meant for.</summary>
/// <param name="Address">With no user part and no fragment.</param>
internal sealed record Request(Uri Address, IReadOnlyList<(string Name, string Value)> Headers)
{
    public string Server => Address.GetLeftPart(UriPartial.Authority);

    /// <summary>Stands for the address in files, since the address may hold a token.</summary>
    public string Id => StoredJson.Hash(Encoding.UTF8.GetBytes(Address.AbsoluteUri))[..16];

    public static bool IsWeb(Uri address) => address.Scheme is "http" or "https";

    public static Request To(Uri address, IReadOnlyList<(string Name, string Value)> headers) =>
        new(new Uri(address.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped)), headers);

    /// <summary>The request for a link or a redirection.</summary>
    public Request Follow(Uri address) => To(address, []) is var next && next.Server == Server ? next with { Headers = Headers } : next;
}
