using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace EpiFlow.Pipelines.Storage;

/// <summary>The one form of JSON that EpiFlow stores: snake-case names, and numbers that read back exactly.</summary>
internal static class StoredJson
{
    public static JsonSerializerOptions Compact { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    /// <summary>For files that people read, and may damage: a missing value is refused on reading.</summary>
    public static JsonSerializerOptions Indented { get; } = new(Compact)
    {
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>A member of an enumeration as it is stored, which is also how logs and tables show it.</summary>
    public static string Word(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static byte[] Bytes<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Compact);

    public static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    /// <summary>The hash of a value's JSON, which is never held whole.</summary>
    public static string HashOf<T>(T value)
    {
        using var hash = SHA256.Create();
        using var stream = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write);
        JsonSerializer.Serialize(stream, value, Compact);
        stream.FlushFinalBlock();
        return Convert.ToHexStringLower(hash.Hash!);
    }

    public static void Write<T>(string path, T value) => AtomicFile.Write(path, stream =>
    {
        JsonSerializer.Serialize(stream, value, Indented);
        stream.WriteByte((byte)'\n');
    });

    /// <summary>Null where the file is missing or damaged.</summary>
    /// <exception cref="PipelineException">A later release wrote the file, in a format above <paramref name="format"/>.</exception>
    public static T? Read<T>(string path, int format)
        where T : class
    {
        try
        {
            using var text = new StreamReader(BusyFiles.OpenRead(path));
            using var document = JsonDocument.Parse(text.ReadToEnd());
            return FormatOf(document.RootElement) switch
            {
                null => null,
                var stated when stated > format => throw NewerFormat(path),
                _ => document.Deserialize<T>(Indented),
            };
        }
        catch (Exception error) when (error is JsonException or FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    public static PipelineException NewerFormat(string path) =>
        new(path, "a newer release of EpiFlow wrote this, so it is left as it is. Install that release, or use another folder.");

    private static int? FormatOf(JsonElement file) =>
        file.ValueKind == JsonValueKind.Object && file.TryGetProperty("format", out var format) ? format.Deserialize<int>(Indented) : null;
}
