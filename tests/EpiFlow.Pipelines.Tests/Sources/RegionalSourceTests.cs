using System.Globalization;
using System.Text.Json;
using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Tests.Sources;

public sealed class RegionalSourceTests : IDisposable
{
    private const string ByPlace = "file: 'series.*', columns: {place: location, as_of: as_of}";
    private const string Admissions = $"a: {{kind: counts, {ByPlace}, filters: {{target: admissions}}}}";
    private const string Visits = $"v: {{kind: counts, {ByPlace}, filters: {{target: visits}}}}";

    private const string Vintages = """
        as_of,target,target_end_date,location,observation
        2024-01-17,admissions,2024-01-06,01,10
        2024-01-17,admissions,2024-01-13,01,15
        2024-01-17,admissions,2024-01-06,NA,1
        2024-01-17,admissions,2024-01-13,NA,2
        2024-01-24,admissions,2024-01-13,01,20
        2024-01-24,admissions,2024-01-20,01,-3
        2024-01-24,admissions,2024-01-20,72,NA
        2024-01-26,admissions,2024-01-13,01,21
        2024-01-26,admissions,2024-01-20,01,30
        2024-01-26,admissions,2024-01-20,72,5
        2024-01-19,visits,2024-01-13,01,0.25
        2024-01-25,visits,2024-01-13,01,0.5
        2024-01-25,visits,2024-01-20,01,0.125

        """;

    private readonly TemporaryFolder _folder = new();

    public RegionalSourceTests() => _folder.Write("series.csv", Vintages);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_region_covers_the_same_periods_with_earlier_ones_from_older_vintages()
    {
        var stored = StoredJson.Bytes(Cache(Admissions).AsOf(null));
        var source = JsonSerializer.Deserialize<IngestResult>(stored, StoredJson.Compact)!.Sources[0];

        Assert.Equal("01: 10 21 30; 72: - - 5; NA: 1 2 -", Counts(source));
        Assert.Equal(Day(26), source.Issued);
        Assert.Equal(Day(20), source.LastDate);
        Assert.Equal([new Revision(Day(13), "all", 20, 21), new Revision(Day(20), "all", -3, 30)], source.Regions!["01"].Revisions);
        Assert.Equal([15, 10], Assert.Single(source.Regions["01"].EarlierReleases).Totals);
        Assert.Contains("no counts for 'NA'", Assert.Single(source.Regions["NA"].Table.Warnings), StringComparison.Ordinal);
        Assert.Empty(source.Table.Warnings);
    }

    [Fact]
    public void Each_vintage_is_a_release_that_can_be_had_exactly_as_it_was_issued()
    {
        var cache = Cache(Admissions);
        var releases = cache.Releases("a");

        Assert.Equal([Day(17), Day(24), Day(26)], releases.Select(release => release.Issued));
        Assert.Equal("01: 10 15; NA: 1 2", Counts(cache.AsOf(Day(19)).Sources[0]));
        Assert.Equal("01: 10 20 -3; 72: - - -; NA: 1 2 -", Counts(cache.AsIssued(releases[1]).Sources[0]));
        Assert.Contains("no counts for '72'", cache.AsIssued(releases[1]).Sources[0].Regions!["72"].Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void A_second_source_is_never_newer_than_the_first_series()
    {
        var cache = Cache($"{Admissions}, {Visits}");
        var visits = cache.Releases("a").Select(release => cache.AsIssued(release).Source("v")).ToList();

        Assert.Equal(["", "01: 0.25", "01: 0.5 0.125"], visits.Select(Counts));
        Assert.Contains("had not been issued by 2024-01-17", visits[0].Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void One_place_of_a_file_of_vintages_reads_as_a_folder_of_its_releases_does()
    {
        _folder.Write("weeks/x.csv", "date,value\n2024-01-06,10\n2024-01-13,15\n");
        _folder.Write("weeks/y.csv", "date,value\n2024-01-13,21\n2024-01-20,30\n");
        _folder.Write("one.csv", "as_of,date,value\n2024-01-17,2024-01-06,10\n2024-01-17,2024-01-13,15\n"
            + "2024-01-26,2024-01-13,21\n2024-01-26,2024-01-20,30\n");

        var sources = Cache("f: {kind: counts, file: weeks}, o: {kind: counts, file: one.csv, columns: {as_of: as_of}}, "
            + "r: {kind: counts, file: series.csv, region: '01', columns: {as_of: as_of}, filters: {target: admissions}}")
                .AsOf(null).Sources;

        Assert.All(sources, source => Assert.Equal("10 21 30", Counts(source)));
        Assert.All(sources, source => Assert.Equal([15, 10], Assert.Single(source.EarlierReleases).Totals));
        Assert.Equal(sources[0].Revisions, sources[1].Revisions);
        Assert.DoesNotContain("issued", System.Text.Encoding.UTF8.GetString(StoredJson.Bytes(sources[0])), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2024-01-26,admissions,2024-01-13,72,many", "line 15, column 5: expected a number, but found 'many'")]
    [InlineData("2024-01-26,admissions,2024-01-20,72,6", "given twice, here and on line 11")]
    [InlineData("2024-01-26,admissions,2024-01-14,72,6", "'2024-01-14' is not a whole number of periods")]
    [InlineData("2024-01-26,admissions,soon,72,6", "expected a date, but found 'soon'")]
    public void A_fault_in_one_region_leaves_the_others_readable(string row, string problem)
    {
        _folder.Write("series.csv", $"{Vintages}{row}\n");

        var source = Cache(Admissions).AsOf(null).Sources[0];

        Assert.Equal("01: 10 21 30; 72: - - -; NA: 1 2 -", Counts(source));
        Assert.Contains(problem, source.Regions!["72"].Problem, StringComparison.Ordinal);
    }

    [Fact]
    public void Targets_are_never_mixed()
    {
        var error = Assert.Throws<InputException>(() => Cache($"a: {{kind: counts, {ByPlace}}}").AsOf(null));

        Assert.Contains("'target' has both 'admissions' and 'visits'", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_later_vintage_that_ends_earlier_is_passed_over_with_a_warning()
    {
        _folder.Write("series.csv", $"{Vintages}2024-01-31,admissions,2024-01-06,01,99\n");

        var source = Cache(Admissions).AsOf(null).Sources[0];

        Assert.Equal("10 21 30", Counts(source.Regions!["01"]));
        Assert.Contains("the vintage of 2024-01-31 is newer", Assert.Single(source.Table.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Outcomes_need_no_as_of_column()
    {
        var path = _folder.Write("final/o.csv", "target,target_end_date,location,observation\nadmissions,2024-01-20,01,33\n");

        Assert.Equal("01: 33", Counts(Cache(Admissions).Outcomes("a", path)));
        Assert.Equal(Day(26), Cache(Admissions).Outcomes("a", _folder.File("series.csv")).Issued);
    }

    [Fact]
    public void A_list_of_regions_keeps_codes_as_text_and_a_blank_population_as_unknown()
    {
        _folder.Write("l.csv", "abbreviation,location,location_name,population\nAL,01,Alabama,5157699\nNA,NA,Namibia,\n");

        var places = Cache($"{Admissions}, l: {{kind: regions, file: l.csv}}").AsOf(null).Source("l").Places;

        Assert.Equal([new ListedPlace("01", "Alabama", 5157699), new ListedPlace("NA", "Namibia", null)], places);
    }

    [Theory]
    [InlineData("us-influenza", "wk inc flu hosp", 57, 53)]
    [InlineData("europe-deaths", "inc death", 52, 32)]
    public void The_hubs_files_give_every_vintage_of_every_location(string hub, string target, int vintages, int locations)
    {
        var cache = Cache(
            $"a: {{kind: counts, file: 'time-series.*', columns: {{place: location, as_of: as_of}}, filters: {{target: {target}}}}}, "
            + "l: {kind: regions, file: locations.csv}",
            Repository.Shared($"hubs/{hub}"));

        var releases = cache.Releases("a");
        var newest = cache.AsIssued(releases[^1]);

        Assert.Equal(vintages, releases.Count);
        Assert.Equal(locations, newest.Sources[0].Regions!.Count);
        Assert.All(newest.Sources[0].Regions!.Values, region => Assert.Null(region.Problem));
        Assert.Empty(newest.Sources[0].Regions!.Keys.Except(newest.Source("l").Places.Select(place => place.Code)));
        Assert.Empty(newest.Warnings);
    }

    [Fact]
    public void The_hubs_Parquet_file_has_the_counts_of_its_CSV_file()
    {
        const string Source = "a: {kind: counts, file: 'time-series.*', columns: {place: location, as_of: as_of}}";
        var parquet = Cache(Source, Repository.Shared("hubs/formats"));
        var first = parquet.Releases("a")[0];

        var expected = Cache(Source, Repository.Shared("hubs/us-influenza")).AsIssued(first).Sources[0];

        Assert.Equal(3, parquet.Releases("a").Count);
        Assert.Equal(Counts(expected), Counts(parquet.AsIssued(first).Sources[0]));
    }

    private static DateOnly Day(int day) => new(2024, 1, day);

    private static string Counts(SourceData source) => source.Regions is { } regions
        ? string.Join("; ", regions.Select(region => $"{region.Key}: {Counts(region.Value)}"))
        : string.Join(' ', source.Table.Counts().Periods.Select(period => period.Sum?.ToString(CultureInfo.InvariantCulture) ?? "-"));

    private SourceCache Cache(string sources, string? folder = null)
    {
        var root = SettingsFile.Parse(
            $"sources: {{{sources}}}\ncohorts: {{sizes: {{all: 1000}}}}\nwindow: {{start: 0, periods: 1}}", "p.yaml");
        return new SourceCache(DataSettings.Read(root), folder ?? _folder.Path, TestContext.Current.CancellationToken);
    }
}
