using System.IO.Compression;
using System.Text;

namespace EpiFlow.Ingest.Tests.Readers;

public sealed class DamagedFileTests
{
    [Theory]
    [InlineData("Deaths", "xlsx")]
    [InlineData("Deaths", "xls")]
    [InlineData("Deaths", "Title\nWeek ended,,03/04/2020,10/04/2020\nAll ages,,3,7\n,Persons\n,<1,1,3\n,1+,2,4\nMales,<1,0,1\n,1+,1,1\n")]
    [InlineData("Cases", "year,week,sex,age,cases\n2020,53,m,0-4,1\n2020,53,f,0-4,\"1,200\"\n2021,1,m,0-4,3\n2021,1,f,0-4,4\n")]
    [InlineData("Counts", "day,cohort,value\n0,a,1.5\n0,b,2\n7,a,3\n7,b,4\n")]
    [InlineData("Population", "Code,All ages,0,1,2\nA,900,400,300,200\n")]
    [InlineData("Contacts", "age,0-4,5+\n0-4,1.5,2\n5+,3,4\n")]
    [InlineData("Mobility", "country_region_code,sub_region_1,date,parks\nGB,,2020-02-15,-1\nGB,,2020-02-16,2\nGB,Kent,2020-02-15,3\n")]
    public void A_mutated_file_gives_a_table_or_an_error_that_names_it(string kind, string text)
    {
        var original = text switch { "xlsx" => Workbooks.WeeksAcross, "xls" => Workbooks.Excel97, _ => Encoding.UTF8.GetBytes(text) };
        var random = new Random(1);
        for (var trial = 0; trial < 400; trial++)
        {
            var bytes = Mutate(Mutate(original, random), random);
            var error = Record.Exception(() => Assert.NotEmpty(Reading.Bytes(bytes, Enum.Parse<SourceKind>(kind)).Rows()));

            Assert.True(error is null or InputException { Position.Length: > 0 }, $"{Encoding.Latin1.GetString(bytes)}\n{error}");
        }
    }

    [Fact]
    public void An_archive_that_unpacks_beyond_the_limit_is_refused()
    {
        using var stream = new MemoryStream();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true))
        {
            using var entry = archive.CreateEntry("xl/workbook.xml", CompressionLevel.Fastest).Open();
            var block = new byte[1 << 20];
            for (long written = 0; written <= Limits.UnpackedBytes; written += block.Length)
            {
                entry.Write(block);
            }
        }

        var error = Assert.Throws<InputException>(() => Reading.Bytes(stream.ToArray()));
        Assert.Contains("unpacks to more", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_endless_line_is_refused() =>
        Assert.Contains("longer than the limit", Reading.Refusal(new string('7', 3 * Limits.LineCharacters)), StringComparison.Ordinal);

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        var at = random.Next(bytes.Length + 1);
        var lines = Encoding.Latin1.GetString(bytes).Split('\n');
        random.Shuffle(lines);
        var marks = ",;\n\"-+0199. /x"u8;
        return random.Next(6) switch
        {
            0 => bytes[..at],
            1 => Encoding.Latin1.GetBytes(string.Join('\n', lines)),
            2 => [.. bytes[..at], .. bytes.Skip(at + random.Next(12))],
            3 => [.. bytes[..at], (byte)random.Next(256), .. bytes.Skip(at + 1)],
            _ => [.. bytes[..at], marks[random.Next(marks.Length)], .. bytes.Skip(at + random.Next(2))],
        };
    }
}
