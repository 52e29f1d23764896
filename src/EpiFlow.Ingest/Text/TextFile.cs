using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace EpiFlow.Ingest.Text;

/// <summary>Decodes text however an editor saved it: UTF-8, UTF-16 or UTF-32, with or without a mark, or else Windows-1252.</summary>
internal static class TextFile
{
    public const int FallbackCodePage = 1252;

    private const int SampleBytes = 1 << 16;

    /// <summary>The whole of a small file, such as a pipeline file, with every kind of line end as a line feed.</summary>
    /// <exception cref="InputException">The file is missing, too large or not text.</exception>
    public static string ReadAll(string path, long maxBytes = Limits.SettingsBytes)
    {
        using var stream = InputFiles.Open(path, maxBytes);
        using var reader = Decode(stream, path);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').TrimStart('\uFEFF');
    }

    /// <summary>A reader from the start of a seekable stream, which it leaves open.</summary>
    public static StreamReader Decode(Stream stream, string path)
    {
        var encoding = Detect(stream, path);
        stream.Position = 0;
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, SampleBytes, leaveOpen: true);
    }

    private static Encoding Detect(Stream stream, string path)
    {
        stream.Position = 0;
        var buffer = new byte[SampleBytes];
        var sample = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        Encoding[] marked = [Encoding.UTF32, new UTF32Encoding(true, true), Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF8];
        foreach (var encoding in marked)
        {
            if (sample.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        if (sample.Contains((byte)0))
        {
            return Unmarked16(sample)
                ?? throw new InputException(path, "this is not a text file, or it is damaged. Save or download it again.");
        }

        return IsUtf8(stream, buffer) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(FallbackCodePage)!;
    }

    /// <summary>In UTF-16, the digits and Latin letters that make up a table have a zero in every other byte.</summary>
    private static Encoding? Unmarked16(ReadOnlySpan<byte> sample)
    {
        var zeros = new int[2];
        for (var i = 0; i < sample.Length; i++)
        {
            zeros[i % 2] += sample[i] == 0 ? 1 : 0;
        }

        var isWide = zeros.Max() > sample.Length / 4 && zeros.Min() <= zeros.Max() / 20;
        return !isWide ? null : zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>Checks the whole stream, since the first accented letter may come late.</summary>
    private static bool IsUtf8(Stream stream, byte[] buffer)
    {
        stream.Position = 0;
        var decoded = new char[buffer.Length];
        var kept = 0;
        while (stream.Read(buffer, kept, buffer.Length - kept) is > 0 and var read)
        {
            var block = buffer.AsSpan(0, kept + read);
            if (Utf8.IsValid(block))
            {
                kept = 0;
                continue;
            }

            // The block may only end in the middle of a character.
            var status = Utf8.ToUtf16(block, decoded, out var used, out _, replaceInvalidSequences: false, isFinalBlock: false);
            if (status == OperationStatus.InvalidData)
            {
                return false;
            }

            kept = block.Length - used;
            block[used..].CopyTo(buffer);
        }

        return kept == 0;
    }
}
