using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Commands;

public sealed class HubTests : IDisposable
{
    private const string Submitted = "latest/model-output/us-tiny/2020-04-17-us-tiny.csv";

    private readonly TinyStudy _study = new();

    [Fact]
    public void A_round_that_the_hub_does_not_list_costs_only_the_hub_file_until_its_rules_are_renewed()
    {
        _study.Edit(TinyStudy.PipelineFile, "forecast:", "publish: {team: us, location: XX, target: inc death, hub: true}\nforecast:");
        _study.Folder.Write("input/tiny/tasks.json", Tasks("2020-04-10"));
        Assert.Contains("No hub file was written for the round of 2020-04-17", _study.Run().Expect(0).Output);
        Assert.True(File.Exists(_study.Output("latest/forecast.csv")));
        Assert.False(File.Exists(_study.Output(Submitted)));

        _study.Folder.Write("input/tiny/tasks.json", Tasks("2020-04-17"));
        var rerun = _study.Run().Expect(0);
        Assert.Equal(["publish"], rerun.Ran);
        Assert.Contains("It meets tasks.json.", rerun.Output);
        var median = CsvRows.Read(_study.Output("latest/forecast.csv")).First(row => row["kind"] == "stochastic").Number("q50");
        Assert.Equal(median, Assert.Single(CsvRows.Read(_study.Output(Submitted))).Number("value"), 0.5);
        Assert.Empty(Directory.GetFiles(_study.Output("latest"), "2020-*.csv"));
    }

    public void Dispose() => _study.Dispose();

    private static string Tasks(string round) => $$"""
        {"rounds": [{"round_id_from_variable": true, "round_id": "reference_date", "model_tasks": [{
          "task_ids": {"reference_date": {"optional": ["{{round}}"]}, "horizon": {"optional": [0]}, "location": {"optional": ["XX"]} },
          "output_type": {"quantile": {"output_type_id": {"required": [0.5]} } } }]}]}
        """;
}
