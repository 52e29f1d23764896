using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Tests.Configuration;

public sealed class ReportSettingsTests
{
    private static readonly string[] Series = ["deaths", "beds"];

    [Theory]
    [InlineData("publish: {teem: unit}", "'team'")]
    [InlineData("publish: {team: [a, b]}", "publish.team: expected a name")]
    [InlineData("publish: {location: ' '}", "publish.location: expected a name")]
    [InlineData("publish: {target: {death: wk inc death}}", "'deaths'")]
    [InlineData("publish: unit", "'name: value'")]
    public void A_mistake_is_refused_with_its_place_and_remedy(string yaml, string expected)
    {
        var error = Assert.Throws<PipelineException>(() => Read(yaml));

        Assert.Contains("p.yaml:1", error.Message);
        Assert.Contains(expected, error.Message);
    }

    [Fact]
    public void Without_settings_the_pipeline_names_the_model_and_the_location()
    {
        var hub = Read("title: North");

        Assert.Equal(("epiflow", "north", "north"), (hub.Team, hub.Model, hub.Location));
        Assert.Empty(hub.Targets);
    }

    [Theory]
    [InlineData("publish: {target: a target}", "deaths")]
    [InlineData("publish: {target: {beds: a target}}", "beds")]
    public void A_target_belongs_to_the_series_that_it_names_or_else_the_first(string yaml, string series)
    {
        var hub = Read(yaml);

        Assert.Equal(new(series, "a target"), Assert.Single(hub.Targets));
    }

    [Fact]
    public void The_sections_own_words_for_the_subject_come_before_the_models()
    {
        var publish = SettingsFile.Parse("publish: {disease: Bird flu, place: the North, basis: date of onset}", "p.yaml")["publish"];

        Assert.Equal(new Subject("Bird flu", "date of onset", "the North"), ReportSettings.ReadSubject(publish, "Influenza"));
        Assert.Equal(new Subject("Influenza"), ReportSettings.ReadSubject(publish["absent"], "Influenza"));
    }

    private static HubSettings Read(string yaml) => ReportSettings.Read(SettingsFile.Parse(yaml, "p.yaml")["publish"], "north", Series);
}
