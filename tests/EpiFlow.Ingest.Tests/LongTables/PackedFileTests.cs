using System.IO.Compression;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace EpiFlow.Ingest.Tests.LongTables;

public sealed class PackedFileTests
{
    private const string Table = "date,value\n2024-01-06,10\n2024-01-13,\n2024-01-20,2.5\n";
    private const string Rows = "2024-01-06,10 2024-01-13, 2024-01-20,2.5";

    [Fact]
    public void A_gzip_file_of_one_member_or_several_reads_as_its_content()
    {
        Assert.Equal(Rows, Read(Gzip(Table)));
        Assert.Equal(Rows, Read([.. Gzip(Table[..20]), .. Gzip(Table[20..])]));
    }

    [Fact]
    public void A_zip_file_gives_its_only_table_or_the_one_named()
    {
        var two = Zip(("data/a.csv", "date,value\n2020-01-04,1\n"), ("data/b.csv", Table));

        Assert.Equal(Rows, Read(Zip(("README.txt", "About"), ("__MACOSX/._t.csv", "x"), ("t.csv", Table))));
        Assert.Equal(Rows, Read(two, new ReadOptions { Sheet = "b.csv" }));
        Assert.Contains("'data/a.csv', 'data/b.csv'", Assert.Throws<InputException>(() => Read(two)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_Parquet_file_keeps_its_dates_nulls_and_fractions_over_several_row_groups()
    {
        Assert.Equal(Rows, Read(await Parquet()));
    }

    [Fact]
    public async Task A_packed_file_that_is_cut_short_anywhere_is_refused()
    {
        foreach (var packed in new[] { Gzip(Table), Zip(("t.csv", Table)), await Parquet() })
        {
            Assert.All(Enumerable.Range(4, packed.Length - 4), length => Assert.Throws<InputException>(() => Read(packed[..length])));
        }
    }

    [Fact]
    public void A_changed_digit_fails_the_checksum()
    {
        foreach (var packed in new[] { Gzip(Table), Zip(("t.csv", Table)) })
        {
            packed[packed.AsSpan().IndexOf("2.5"u8)] = (byte)'3';

            Assert.Contains("damaged", Assert.Throws<InputException>(() => Read(packed)).Message, StringComparison.Ordinal);
        }
    }

    private static string Read(byte[] bytes, ReadOptions? options = null) => Reading.Bytes(bytes, SourceKind.Counts, options).Rows();

    private static byte[] Gzip(string text)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.NoCompression))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    private static byte[] Zip(params (string Name, string Text)[] files)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return packed.ToArray();
    }

    private static async Task<byte[]> Parquet()
    {
        var dates = new DataField<DateTime>("date");
        var values = new DataField<double?>("value");
        DateTime[] days = [new(2024, 1, 6), new(2024, 1, 13), new(2024, 1, 20)];
        double?[] counts = [10, null, 2.5];
        using var packed = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(dates, values), packed))
        {
            foreach (var rows in new[] { ..2, 2.. })
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync<DateTime>(dates, days.AsMemory(rows));
                await group.WriteAsync<double>(values, counts.AsMemory(rows));
            }
        }

        return packed.ToArray();
    }
}
