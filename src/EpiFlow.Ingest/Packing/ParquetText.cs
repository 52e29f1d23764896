using System.Buffers;
using System.Globalization;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace EpiFlow.Ingest.Packing;

/// <summary>Writes a Parquet file as CSV, one row group at a time. Row n becomes line n + 1, after the headings.</summary>
internal static class ParquetText
{
    private const int BlockBytes = 1 << 16;
    private const int MaxValueBytes = 64;

    /// <summary>Writes one row's value in a column.</summary>
    private delegate void ColumnWriter(int row, ArrayBufferWriter<byte> text);

    public static void Write(Stream stream, string path, Spool spool, CancellationToken cancellation)
    {
        try
        {
            // Parquet.Net has no synchronous methods, and the readers have no asynchronous ones.
            Task.Run(() => WriteAsync(stream, path, spool, cancellation), cancellation).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            // A damaged file makes the library throw exceptions of many types.
            throw new InputException(path, $"the Parquet file is damaged or cut short. Download it again. {error.Message}");
        }
    }

    private static async Task WriteAsync(Stream stream, string path, Spool spool, CancellationToken cancellation)
    {
        await using var reader = await ParquetReader.CreateAsync(stream, new ParquetOptions(), leaveStreamOpen: true, cancellation);
        var fields = reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToList();
        var text = new ArrayBufferWriter<byte>();
        WriteRows([.. fields.Select(ColumnWriter (field) => (_, line) => WriteQuoted(field.Name, line))], 1, text, spool);
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            if (group.RowCount > Limits.LongRows)
            {
                throw new InputException(path, $"the file has more than the limit of {Limits.LongRows} rows. Keep only the part needed.");
            }

            var columns = new List<ColumnWriter>();
            foreach (var field in fields)
            {
                columns.Add(await ReadColumn(group, field, cancellation));
            }

            WriteRows(columns, (int)group.RowCount, text, spool);
        }
    }

    private static void WriteRows(List<ColumnWriter> columns, int rows, ArrayBufferWriter<byte> text, Spool spool)
    {
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns.Count; column++)
            {
                columns[column](row, text);
                text.Write(column + 1 < columns.Count ? ","u8 : "\n"u8);
            }

            if (text.WrittenCount >= BlockBytes || row + 1 == rows)
            {
                spool.Write(text.WrittenSpan);
                text.ResetWrittenCount();
            }
        }
    }

    /// <summary>A column of a type that cannot be a date, a label or a count is left blank.</summary>
    private static Task<ColumnWriter> ReadColumn(ParquetRowGroupReader group, DataField field, CancellationToken cancellation)
    {
        return Type.GetTypeCode(field.ClrType) switch
        {
            _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) => ReadTexts(),
            _ when field.ClrType == typeof(DateOnly) => ReadFormatted<DateOnly>("O"),
            TypeCode.DateTime => Read<DateTime>((time, text) => WriteFormatted(DateOnly.FromDateTime(time), "O", text)),
            TypeCode.Boolean => Read<bool>((flag, text) => text.Write(flag ? "true"u8 : "false"u8)),
            TypeCode.Double => ReadFormatted<double>(),
            TypeCode.Single => ReadFormatted<float>(),
            TypeCode.Decimal => ReadFormatted<decimal>(),
            TypeCode.SByte => ReadFormatted<sbyte>(),
            TypeCode.Byte => ReadFormatted<byte>(),
            TypeCode.Int16 => ReadFormatted<short>(),
            TypeCode.UInt16 => ReadFormatted<ushort>(),
            TypeCode.Int32 => ReadFormatted<int>(),
            TypeCode.UInt32 => ReadFormatted<uint>(),
            TypeCode.Int64 => ReadFormatted<long>(),
            TypeCode.UInt64 => ReadFormatted<ulong>(),
            _ => Task.FromResult<ColumnWriter>((_, _) => { }),
        };

        async Task<ColumnWriter> ReadTexts()
        {
            var values = new string?[group.RowCount];
            await group.ReadAsync(field, values.AsMemory(), null, cancellation);
            return (row, text) => WriteQuoted(values[row] ?? "", text);
        }

        Task<ColumnWriter> ReadFormatted<T>(string format = "")
            where T : struct, IUtf8SpanFormattable => Read<T>((value, text) => WriteFormatted(value, format, text));

        async Task<ColumnWriter> Read<T>(Action<T, ArrayBufferWriter<byte>> write)
            where T : struct
        {
            if (!field.IsNullable)
            {
                var required = new T[group.RowCount];
                await group.ReadAsync(field, required.AsMemory(), null, cancellation);
                return (row, text) => write(required[row], text);
            }

            var optional = new T?[group.RowCount];
            await group.ReadAsync(field, optional.AsMemory(), null, cancellation);
            return (row, text) =>
            {
                if (optional[row] is { } value)
                {
                    write(value, text);
                }
            };
        }
    }

    private static void WriteFormatted<T>(T value, string format, ArrayBufferWriter<byte> text)
        where T : IUtf8SpanFormattable
    {
        value.TryFormat(text.GetSpan(MaxValueBytes), out var written, format, CultureInfo.InvariantCulture);
        text.Advance(written);
    }

    private static void WriteQuoted(string value, ArrayBufferWriter<byte> text)
    {
        text.Write("\""u8);
        Encoding.UTF8.GetBytes(value.Replace("\"", "\"\"", StringComparison.Ordinal), text);
        text.Write("\""u8);
    }
}
