using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Data.Analysis;

namespace EpiFlow.Ingest.Tables;

/// <summary>Stores a frame as JSON column by column, keeping each column's type.</summary>
internal sealed class FrameConverter : JsonConverter<DataFrame>
{
    public override DataFrame Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        new((JsonSerializer.Deserialize<StoredColumn[]>(ref reader, options) ?? []).Select(column => column.Restore()));

    public override void Write(Utf8JsonWriter writer, DataFrame value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value.Columns.Select(StoredColumn.Of), options);

    private sealed record StoredColumn(string Name, DateOnly?[]? Dates, int?[]? Integers, double?[]? Numbers, string?[]? Texts)
    {
        public static StoredColumn Of(DataFrameColumn column) => new(
            column.Name,
            (column as PrimitiveDataFrameColumn<DateOnly>)?.ToArray(),
            (column as PrimitiveDataFrameColumn<int>)?.ToArray(),
            (column as PrimitiveDataFrameColumn<double>)?.ToArray(),
            (column as StringDataFrameColumn)?.ToArray());

        public DataFrameColumn Restore() =>
            Dates is not null ? new PrimitiveDataFrameColumn<DateOnly>(Name, Dates)
            : Integers is not null ? new Int32DataFrameColumn(Name, Integers)
            : Numbers is not null ? new DoubleDataFrameColumn(Name, Numbers)
            : new StringDataFrameColumn(Name, Texts ?? throw new JsonException($"The column '{Name}' has no values."));
    }
}
