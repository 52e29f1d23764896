using System.Globalization;
using CsvHelper;

namespace EpiFlow.Ingest.Tests.Readers;

/// <summary>The publishers' real files against tables extracted from them separately.</summary>
public sealed class PublishedFileTests
{
    [Theory]
    [InlineData("study/")]
    [InlineData("nightly/")]
    [InlineData("other/")]
    public void Every_published_file_reads_to_its_expected_tables(string folder)
    {
        using var sources = CsvReader.FromFile(Repository.Shared("data/sources.csv"));
        var (checkedTables, failures) = (0, new List<string>());
        while (sources.Read())
        {
            var file = sources.GetString("file");
            var tables = sources.GetString("expected").Split(';', StringSplitOptions.RemoveEmptyEntries);
            foreach (var expected in tables.Where(_ => file.StartsWith(folder, StringComparison.Ordinal)))
            {
                checkedTables++;
                failures.AddRange(Differences(file, expected).Take(1).Select(difference => $"{expected}: {difference}"));
            }
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures));
        Assert.NotEqual(0, checkedTables);
    }

    [Theory]
    [InlineData("publishedweek112020.xls")]
    [InlineData("publishedweek522019.xls")]
    public void A_release_of_all_causes_only_is_refused(string name)
    {
        var error = Assert.Throws<InputException>(() => Reading.File(Repository.Shared($"data/other/ons/{name}")));

        Assert.Contains("no table of deaths involving COVID-19", error.Message, StringComparison.Ordinal);
        Assert.True(error.TableAbsent);
    }

    [Theory]
    [InlineData("age-as-date.csv", "2020-04-10,0,4,0 2020-04-10,5,9,0 2020-04-10,10,14,1 2020-04-10,15,19,1", "into dates")]
    [InlineData("week-53.csv", "2020-12-27,90,,1 2021-01-03,90,,2 2021-01-10,90,,3", "ISO 8601")]
    public void A_trap_among_deaths_is_read_rightly_with_a_warning(string name, string rows, string warning)
    {
        var table = Reading.File(Repository.Shared($"data/traps/{name}"));

        Assert.Equal(rows, table.Rows());
        Assert.Single(table.Warnings, text => text.Contains(warning, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("metro-area-duplicate.csv", "KR", "2020-02-15,-4,0,3,-6,1,3")]
    [InlineData("namibia.csv", "NA", "2020-02-15,-5,-8,2,-8,2,3 2020-02-16,-12,-10,4,-9,-1,2")]
    [InlineData("google-11-columns.csv", "GB", "2020-02-15,-12,-7,-35,-12,-4,2")]
    public void A_trap_in_mobility_is_read_rightly(string name, string region, string rows) =>
        Assert.Equal(rows, Reading.File(Repository.Shared($"data/traps/{name}"), SourceKind.Mobility, new() { Region = region }).Rows());

    private static IEnumerable<string> Differences(string file, string expected)
    {
        var (kind, options) = expected.Split('.')[^2] switch
        {
            "occurrences" => (SourceKind.Deaths, new ReadOptions()),
            "registrations" => (SourceKind.Deaths, new() { Basis = Basis.Registrations }),
            "carehome-registrations" or "CareHomes" => (SourceKind.CareHomes, new()),
            "weekly-cases" => (SourceKind.Cases, new()),
            "EW" => (SourceKind.Population, new() { Region = "K04000001" }),
            var code when file.Contains("MUestimates", StringComparison.Ordinal) =>
                (SourceKind.Contacts, new() { Sheet = code == "DE" ? "Germany" : "United Kingdom of Great Britain" }),
            var code => (SourceKind.Mobility, new() { Region = code }),
        };
        try
        {
            var read = Reading.File(Repository.Shared($"data/{file}"), kind, options).Csv().TrimEnd().Split('\n');
            var lines = File.ReadAllLines(Repository.Shared($"data/expected/{expected}"));
            return lines.Zip(read).Where(pair => !Fields(pair.First).SequenceEqual(Fields(pair.Second))).Select(pair => pair.ToString())
                .Concat(lines.Length == read.Length ? [] : [$"{read.Length} lines, not {lines.Length}"]);
        }
        catch (InputException error)
        {
            return [error.Message];
        }
    }

    private static IEnumerable<object> Fields(string line) =>
        line.Split(',').Select(object (field) => double.TryParse(field, CultureInfo.InvariantCulture, out var number) ? number : field);
}
