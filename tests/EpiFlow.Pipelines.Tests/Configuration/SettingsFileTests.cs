using System.Text;
using CsCheck;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Tests.Configuration;

public sealed class SettingsFileTests
{
    private const string Sample = "title: Café\nwindow:\n  start: 2020-03-06\n  periods: 7\nlist: [{a: 1}, {a: 2}]\n";

    [Theory]
    [InlineData("a: 1\nb: 2\na: 3", "p.yaml:3: 'a' is given twice, here and at p.yaml:1")]
    [InlineData("a: 1\nb: [1, 2\nc: 3", "not valid YAML")]
    [InlineData("a:\n\tb: 1", "p.yaml:2: this is not valid YAML, since the line is indented with a tab")]
    [InlineData("a: 1\nb:\n  c: [2]\nd:\n\te: 3", "p.yaml:5: this is not valid YAML, since the line is indented with a tab")]
    [InlineData("a:\n  b: 1\n\tc: 2", "p.yaml:3: this is not valid YAML, since the line is indented with a tab")]
    [InlineData("```yaml\na: 1\n```", "Remove the ``` lines")]
    [InlineData("a: 1\n---\nb: 2", "p.yaml:2: a second document")]
    [InlineData("a: *nowhere", "p.yaml:1: a: '*nowhere' has no '&nowhere'")]
    [InlineData("a: &loop [*loop]", "'*loop' has no '&loop'")]
    [InlineData("a: !thing 1", "tags are not supported")]
    public void A_malformed_file_is_refused_with_its_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<PipelineException>(() => Parse(text)).Message);

    [Fact]
    public void An_unknown_key_is_refused_with_the_nearest_valid_one()
    {
        var error = Assert.Throws<PipelineException>(() => Parse(Sample)["window"].Only("start", "period"));
        Assert.Equal("p.yaml:4: unknown key 'periods' in 'window'. Did you mean 'period'?", error.Message);
    }

    [Theory]
    [InlineData("7.5")]
    [InlineData("7,0")]
    [InlineData("-1")]
    [InlineData("seven")]
    [InlineData("[7]")]
    [InlineData("1e99")]
    public void A_value_that_is_not_a_whole_number_in_range_is_refused(string value) => Assert.StartsWith(
        "p.yaml:1: n: expected a whole number", Assert.Throws<PipelineException>(() => Parse($"n: {value}")["n"].Integer(3)).Message);

    [Fact]
    public void A_date_whose_order_is_in_doubt_is_refused() =>
        Assert.Contains("year-month-day", Assert.Throws<PipelineException>(() => Parse("d: 03/04/2020")["d"].Date()).Message);

    [Fact]
    public void Deep_nesting_and_aliases_that_multiply_are_refused()
    {
        var doubling = "a0: &a0 [x, x]\n" + string.Concat(Enumerable.Range(1, 28).Select(n => $"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n"));
        foreach (var text in new[] { doubling, new string('[', 500) + new string(']', 500) })
        {
            Assert.Contains("may nest 32 deep", Assert.Throws<PipelineException>(() => Parse(text)).Message);
        }
    }

    [Fact]
    public void A_merge_key_supplies_only_what_the_map_lacks()
    {
        var merged = Parse("a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}")["b"];
        Assert.Equal((1, 3, "b.x"), (merged["x"].Integer(), merged["y"].Integer(), merged["x"].Key));
    }

    [Fact]
    public void Merging_keeps_the_order_joins_maps_and_replaces_anything_else()
    {
        var merged = Parse("a: {x: 1, y: 2}\nb: [1, 2]\nc: 0\nd: 4").MergedWith(Parse("e: 5\nc: {z: 1}\nb: [3]\na: {y: 9}\nd: null"));
        Assert.Equal("""{"a":{"x":"1","y":"9"},"b":["3"],"c":{"z":"1"},"d":null,"e":"5"}""", merged.ToJson()!.ToJsonString());
    }

    [Fact]
    public void An_assignment_reaches_any_setting_and_becomes_its_place()
    {
        var root = Parse(Sample).Assign("window.periods = 8").Assign("list.2.a=[5, 6]").Assign("fit.method=cmaes");
        Assert.Equal((8, new DateOnly(2020, 3, 6)), (root["window"]["periods"].Integer(), root["window"]["start"].Date()));
        Assert.Equal([5, 6], root["list"].Items[1]["a"].Numbers());
        Assert.Equal(("fit.method", "--set fit.method=cmaes"), (root["fit"]["method"].Key, root["fit"]["method"].Position));
    }

    [Theory]
    [InlineData("window.periods", "expected KEY=VALUE")]
    [InlineData("window..periods=1", "expected KEY=VALUE")]
    [InlineData("title.x=1", "'title' is a single value")]
    [InlineData("list.3.a=1", "numbered 1 to 2")]
    public void A_malformed_assignment_is_refused(string assignment, string message) =>
        Assert.Contains(message, Assert.Throws<PipelineException>(() => Parse(Sample).Assign(assignment)).Message);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("iso-8859-1")]
    public void A_file_saved_on_Windows_reads_the_same(string encoding)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.File("p.yaml"), Sample.ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));
        Assert.Equal(Parse(Sample).ToJson()!.ToJsonString(), Parse(SettingsFile.ReadText(folder.File("p.yaml"))).ToJson()!.ToJsonString());
    }

    [Fact]
    public void A_mangled_file_is_read_or_refused_but_never_crashes()
    {
        var text = File.ReadAllText(Repository.File("pipelines/england-wales-2020.yaml"));
        Gen.Select(Gen.Int[0, text.Length - 9], Gen.Int[0, 8], Gen.Char["[]{}:,-*&!|>'\"#%@?\\\n\t\u0001"].Array[0, 3]).Sample(
            (at, cut, added) =>
                Record.Exception(() => Parse(text.Remove(at, cut).Insert(at, new string(added)))) is null or PipelineException,
            seed: "0000000000001",
            iter: 2000,
            threads: 1);
    }

    private static Setting Parse(string text) => SettingsFile.Parse(text, "p.yaml");
}
