using System.Text.Json;
using System.Text.Json.Nodes;

namespace EpiFlow.Reports.Hubs;

/// <summary>The files of a hub's <c>hub-config</c> folder, as far as they are at hand.</summary>
/// <param name="Path">Where <c>tasks.json</c> is or should be, for messages.</param>
/// <param name="Tasks">Its text; null if it is not there.</param>
/// <param name="MetadataSchema">The text of <c>model-metadata-schema.json</c> beside it; null if that is not there.</param>
internal sealed record HubRules(string Path, string? Tasks, string? MetadataSchema)
{
    public const string TasksName = "tasks.json";
    public const string MetadataSchemaName = "model-metadata-schema.json";

    /// <summary>Null also where it is damaged: the metadata file is sent once, so it need not hold up a round.</summary>
    public JsonObject? ParseMetadataSchema()
    {
        try
        {
            return MetadataSchema is null ? null : JsonNode.Parse(MetadataSchema) as JsonObject;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
