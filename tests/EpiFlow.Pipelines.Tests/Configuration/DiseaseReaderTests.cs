using System.Text.Json;
using EpiFlow.Inference.Series;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Tests.Configuration;

public sealed class DiseaseReaderTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    [Theory]
    [InlineData("influenza")]
    [InlineData("covid-19")]
    [InlineData("rsv")]
    public void Every_shipped_disease_has_three_outcomes_in_order_of_delay_and_keys_that_its_schema_knows(string name)
    {
        string[] outcomes = ["cases", "admissions", "deaths"];
        var delays = outcomes.Select(outcome => Read($"disease: {name}\noutcome: {outcome}").DelayDays).ToList();
        Assert.Equal(delays.Order(), delays);

        using var schema = JsonDocument.Parse(File.ReadAllText(Repository.File("pipelines/disease.schema.json")));
        var file = new PipelineFile(Repository.File($"pipelines/diseases/{name}.yaml"), IsShipped: false).Read();
        Assert.All(file.Entries, entry => Assert.True(schema.RootElement.GetProperty("properties").TryGetProperty(entry.Name, out _)));
    }

    [Fact]
    public void A_generation_time_and_a_delay_are_enough() =>
        Assert.Equal(new NaturalHistory(4, 9), Read("disease: {generation_time: 4, delay: 9}"));

    [Fact]
    public void A_pipeline_overrides_single_values_of_a_named_disease()
    {
        var expected = Read("disease: rsv\noutcome: admissions") with { PeakDay = 152, DelayDays = 3, LeadingDelayDays = null };
        Assert.Equal(expected, Read("disease: {name: rsv, peak_day: 152, delay: 3}\noutcome: admissions"));
    }

    [Fact]
    public void A_file_beside_the_pipeline_takes_the_place_of_a_shipped_one()
    {
        _folder.Write("diseases/rsv.yaml", "generation_time: 6\noutcomes: {visits: {delay: 8}}");
        Assert.Equal(new NaturalHistory(6, 8), Read("disease: rsv\noutcome: visits"));
    }

    [Theory]
    [InlineData("disease: influensa\noutcome: cases", "p.yaml:1: disease: there is no disease 'influensa'.*influenza")]
    [InlineData("disease: rsv", "'outcome' is missing.*cases, admissions, deaths")]
    [InlineData("disease: rsv\noutcome: death", "p.yaml:2: .*no outcome 'death'.*deaths")]
    [InlineData("disease: {delay: 9}", "'disease.generation_time' is missing.*days")]
    [InlineData("disease: {generation_time: 4, delay: 9, per_infection: 3}", "per_infection: expected a share")]
    [InlineData("disease: {generation_time: 4, delay: 9, leading_delay: 12}", "leading_delay: .*no longer than 'delay'")]
    [InlineData("disease: {generation_time: 4, delay: 9, wanning: 12}", "unknown key 'wanning'")]
    public void A_mistake_is_named_with_its_remedy(string text, string message) =>
        Assert.Matches(message, Assert.Throws<PipelineException>(() => Read(text)).Message);

    public void Dispose() => _folder.Dispose();

    private NaturalHistory Read(string text)
    {
        var root = SettingsFile.Parse(text, "p.yaml");
        return DiseaseReader.Read(root["disease"], root["outcome"], new PipelineFile(_folder.File("p.yaml"), IsShipped: false));
    }
}
