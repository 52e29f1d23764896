using EpiFlow.Reports.Hubs;

namespace EpiFlow.Reports.Tests.Hubs;

public sealed class HubSubmissionTests : IDisposable
{
    private const string Tasks = """
        {"rounds": [{"round_id_from_variable": true, "round_id": "origin_date", "model_tasks": [{
          "task_ids": {
            "origin_date": {"required": null, "optional": ["2031-01-11", "2031-01-25"]},
            "target": {"required": ["admissions"], "optional": null},
            "horizon": {"required": [0], "optional": [-1, 1]},
            "location": {"required": null, "optional": ["01", "XX"]},
            "target_end_date": {"required": null, "optional": ["2031-01-04", "2031-01-11", "2031-01-18"]},
            "age_group": {"required": ["all"], "optional": null}},
          "output_type": {"quantile": {
            "output_type_id": {"required": [0.025, 0.500, 0.975]}, "is_required": true, "value": {"type": "integer", "minimum": 0}}}}]}]}
        """;

    private static readonly DateOnly LastDay = new(2031, 1, 4);
    private static readonly HubOptions Options = new("team", "model", new Dictionary<string, string> { ["flu"] = "admissions" });

    private readonly TemporaryFolder _folder = new();

    private string Record => File.ReadAllText(_folder.File(HubSubmission.RecordName));

    [Fact]
    public void Without_the_hubs_rules_the_file_is_written_and_said_to_be_unchecked()
    {
        var lines = Submit(Options, tasks: null);
        Assert.Equal("reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value", lines[0]);
        Assert.Equal("2031-01-11,admissions,0,2031-01-11,01,quantile,0.01,0", lines[1]);
        Assert.Contains("2031-01-11,admissions,2,2031-01-25,02,quantile,0.5,30", lines);
        Assert.Equal(1 + (2 * 3 * 23), lines.Length);
        Assert.Contains("It was not checked", Record);
        Assert.Contains("team_abbr: \"team\"", File.ReadAllText(_folder.File("model-metadata/team-model.yml")));
    }

    [Fact]
    public void The_hubs_rules_choose_the_columns_locations_horizons_and_levels()
    {
        var lines = Submit(Options, Tasks);
        Assert.Equal("origin_date,target,horizon,target_end_date,location,age_group,output_type,output_type_id,value", lines[0]);
        Assert.Equal("2031-01-11,admissions,1,2031-01-18,01,all,quantile,0.5,20", lines[5]);
        Assert.Equal(1 + (2 * 3), lines.Length);
        Assert.Contains("Left out, as the hub does not list them: location 02.", Record);
        Assert.Contains("horizon 2.", Record);
    }

    [Fact]
    public void Data_a_week_late_for_the_round_start_at_the_horizon_before_the_first()
    {
        var lines = Submit(Options with { Round = new(2031, 1, 11) }, Tasks, LastDay.AddDays(-7));
        Assert.StartsWith("2031-01-11,admissions,-1,2031-01-04,01,", lines[1]);
    }

    [Fact]
    public void The_legacy_layout_names_the_horizon_in_the_target_and_adds_a_point_forecast()
    {
        var locations = new Dictionary<string, string> { ["01"] = "AT" };
        var lines = Submit(Options with { Layout = HubLayout.Legacy, RoundDays = 2, Horizons = [1], Locations = locations }, tasks: null);
        Assert.Equal("forecast_date,target,target_end_date,location,type,quantile,value", lines[0]);
        Assert.Equal("2031-01-06,1 wk ahead admissions,2031-01-11,AT,point,NA,10", lines[1]);
        Assert.Equal(1 + (2 * 24), lines.Length);
    }

    [Theory]
    [InlineData("\"2031-01-11\", \"2031-01-25\"", "\"2031-01-04\", \"2031-01-25\"", "no round on 2031-01-11 (nearest: 2031-01-04 and")]
    [InlineData("[\"admissions\"]", "[\"deaths\"]", "Set 'publish.target' to one of: deaths")]
    [InlineData("\"required\": [0]", "\"required\": [0, 5]", "such as target admissions, horizon 5")]
    [InlineData("[\"all\"]", "[\"young\", \"old\"]", "needs a column 'age_group'")]
    [InlineData("0.025,", "0.001,", "quantiles that are not forecast: 0.001")]
    [InlineData("\"minimum\": 0", "\"maximum\": 1", "outside the hub's limits")]
    [InlineData("\"01\", \"XX\"", "\"XX\"", "none of the locations")]
    [InlineData(", \"2031-01-18\"", "", "does not list the target_end_date 2031-01-18")]
    [InlineData("{\"quantile\"", "{\"sample\": {\"is_required\": true}, \"quantile\"", "output of type 'sample'")]
    [InlineData("\"model_tasks\"", "\"tasks\"", "is not a hub's tasks.json ('model_tasks' is missing)")]
    [InlineData("{\"rounds\"", "<html>", "is not a hub's tasks.json")]
    public void A_file_that_the_hub_would_refuse_is_not_written(string old, string replacement, string reason)
    {
        var submission = Of(Options, Tasks.Replace(old, replacement), LastDay);
        submission.Write(_folder.Path);
        Assert.Contains(reason, Assert.Single(submission.Warnings));
        Assert.Equal([_folder.File(HubSubmission.RecordName)], Directory.GetFileSystemEntries(_folder.Path));
    }

    [Fact]
    public void Two_regions_may_not_share_a_location()
    {
        var options = Options with { Locations = new Dictionary<string, string> { ["02"] = "01" } };
        Assert.Contains("of the same task", Assert.Single(Of(options, null, LastDay).Warnings));
    }

    public void Dispose() => _folder.Dispose();

    private static HubSubmission Of(HubOptions options, string? tasks, DateOnly lastDay)
    {
        string[] regions = ["01", "02"];
        var forecasts =
            from region in regions
            from week in Enumerable.Range(1, 3)
            select new HubForecast("flu", region, lastDay.AddDays(7 * week), MadeUp.Around((10 * week) + 0.2, 12));
        return new(options, new HubRules("tasks.json", tasks, null), new HubModel("1", "Made up", false), lastDay, 7, forecasts);
    }

    private string[] Submit(HubOptions options, string? tasks, DateOnly? lastDay = null)
    {
        var submission = Of(options, tasks, lastDay ?? LastDay);
        submission.Write(_folder.Path);
        Assert.Empty(submission.Warnings);
        return File.ReadAllLines(_folder.File(submission.FilePath));
    }
}
