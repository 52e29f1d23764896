namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>What a server said of a file's version, so that it can be asked whether there is another.</summary>
/// <param name="Tag">Its <c>ETag</c>.</param>
/// <param name="Modified">Its <c>Last-Modified</c>.</param>
internal sealed record Validators(string? Tag, string? Modified)
{
    public static Validators? Of(HttpResponseMessage response)
    {
        var tag = response.Headers.ETag?.ToString();
        var modified = response.Content.Headers.LastModified?.ToString("R");
        return tag is null && modified is null ? null : new(tag, modified);
    }
}
