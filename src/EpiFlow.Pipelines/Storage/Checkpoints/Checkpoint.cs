using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace EpiFlow.Pipelines.Storage.Checkpoints;

/// <summary>What can be known of a stage's result without reading it.</summary>
/// <param name="Key">The hash of <paramref name="DependsOn"/>.</param>
/// <param name="DependsOn">What it was computed from.</param>
/// <param name="Finished">When.</param>
/// <param name="Seconds">How long that took.</param>
internal sealed record CheckpointHeader(string Key, IReadOnlyDictionary<string, string?> DependsOn, DateTimeOffset Finished, double Seconds)
{
    public bool Experiment { get; init; }

    public bool Converged { get; init; } = true;

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>A stage's result. Its file has three lines: the format with a checksum of the rest, the header, and the result.</summary>
internal sealed class Checkpoint(CheckpointHeader header, ReadOnlyMemory<byte> result)
{
    private const string Signature = "epiflow-checkpoint";
    private const int Format = 1;

    public CheckpointHeader Header { get; } = header;

    /// <summary>The hash of the result alone.</summary>
    public string ResultHash => field ??= StoredJson.Hash(result.Span);

    /// <summary>Null unless the bytes are a whole checkpoint in this format.</summary>
    public static Checkpoint? Parse(ReadOnlyMemory<byte> bytes)
    {
        var body = AfterLine(bytes);
        return bytes.Span.StartsWith(FirstLine(StoredJson.Hash(body.Span))) && ParseHeader(body.Span) is { } header
            ? new(header, AfterLine(body))
            : null;
    }

    /// <summary>Reads no more of a file than its header, unchecked.</summary>
    /// <returns>Whether a later release wrote it, and otherwise its header if that can be read.</returns>
    public static (bool IsNewer, CheckpointHeader? Header) Peek(string path)
    {
        try
        {
            using var file = new StreamReader(BusyFiles.OpenRead(path));
            var number = file.ReadLine()?.Split(' ') is [Signature, var second, ..] ? second : null;
            var isNewer = int.TryParse(number, CultureInfo.InvariantCulture, out var format) && format > Format;
            return (isNewer, isNewer ? null : ParseHeader(Encoding.UTF8.GetBytes(file.ReadLine() ?? "")));
        }
        catch (IOException)
        {
            return (false, null);
        }
    }

    public T Read<T>() => JsonSerializer.Deserialize<T>(result.Span, StoredJson.Compact)!;

    public void WriteTo(Stream stream)
    {
        // A result can be large, so it is hashed and written where it lies.
        byte[] headerLine = [.. StoredJson.Bytes(Header), (byte)'\n'];
        using var checksum = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        checksum.AppendData(headerLine);
        checksum.AppendData(result.Span);
        stream.Write(FirstLine(Convert.ToHexStringLower(checksum.GetHashAndReset())));
        stream.Write(headerLine);
        stream.Write(result.Span);
    }

    private static byte[] FirstLine(string checksum) => Encoding.ASCII.GetBytes($"{Signature} {Format} {checksum}\n");

    private static ReadOnlyMemory<byte> AfterLine(ReadOnlyMemory<byte> bytes) => bytes[(bytes.Span.IndexOf((byte)'\n') + 1)..];

    private static CheckpointHeader? ParseHeader(ReadOnlySpan<byte> body)
    {
        try
        {
            var reader = new Utf8JsonReader(body);
            return JsonSerializer.Deserialize<CheckpointHeader>(ref reader, StoredJson.Indented);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
