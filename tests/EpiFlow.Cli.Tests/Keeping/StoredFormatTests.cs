using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using EpiFlow.Cli.Tests.Support;
using EpiFlow.Inference.Sampling;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Sources.Downloads;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Pipelines.Storage.Checkpoints;

namespace EpiFlow.Cli.Tests.Keeping;

/// <summary>A working folder as the first release left it must open in every later one, though its results need not be fresh.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly JsonSerializerOptions Strict =
        new(StoredJson.Compact) { UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow };

    private readonly TinyStudy _study = new();
    private readonly string _run;

    public StoredFormatTests()
    {
        _study.Restore("FirstRelease");
        _run = Path.GetFileName(Assert.Single(Directory.GetDirectories(_study.Output("runs"))));
    }

    [Fact]
    public void Its_current_run_is_found_whole_and_the_next_run_follows_from_it()
    {
        Assert.DoesNotContain(_study.Unfresh().Values, state => state.Contains("missing") || state.Contains("damaged"));
        Assert.Equal(_run, _study.CurrentRun);
        _study.AssertWhole();

        _study.Edit(TinyStudy.PipelineFile, "title: ", "title: Still ");
        _study.Run().Expect(0);
        Assert.Equal(_run, new RunStore(_study.Output("")).Current()!.PreviousRun);
        _study.AssertWhole();
    }

    [Fact]
    public void Each_checkpoint_can_be_read_unless_its_stage_has_a_new_version()
    {
        var pipeline = Pipeline.Load(new(_study.Folder.File(TinyStudy.PipelineFile), IsShipped: false), new());
        var workspace = new Workspace(pipeline, _study.Folder.File("input/tiny"), _study.Output(""));
        var data = new DataSteps(workspace);
        data.Preview();
        var variant = VariantSteps.Of(workspace, data.Observe.Result).Single();
        Open(data.Ingest);
        Open(data.Observe);
        Open(variant.Fit, recomputed: "hessian");
        Open(variant.Sample);
        Open(variant.Evidence);
        Open(variant.Forecast);
        Open<SamplerState>(variant.Sample, "*.partial");
    }

    [Fact]
    public void Its_record_of_downloads_is_understood() =>
        Assert.NotNull(new DownloadManifest(_study.Folder.File("input/tiny/.downloads"))["deaths.csv"]?.Validators);

    [Theory]
    [InlineData("run", "output/tiny", "current.json")]
    [InlineData("run", "output/tiny/runs", "run.json")]
    [InlineData("run", "output/tiny/latest", "run.json")]
    [InlineData("run", "output/tiny/checkpoints/ingest", "*.checkpoint")]
    [InlineData("status", "output/tiny/checkpoints/observe", "*.checkpoint")]
    [InlineData("fetch", "input/tiny", "downloads.json")]
    public void A_file_in_a_newer_format_is_refused_and_nothing_is_changed(string command, string folder, string pattern)
    {
        using var site = new Publisher();
        _study.Edit(TinyStudy.PipelineFile, "file: deaths.csv", $"file: deaths.csv, url: '{site.Index}'");
        _study.Run("--until", "observe").Expect(0);
        foreach (var path in Directory.GetFiles(_study.Folder.File(folder), pattern, SearchOption.AllDirectories))
        {
            var isJson = Path.GetExtension(path) == ".json";
            File.WriteAllText(path, isJson ? new JsonObject { ["format"] = 99 }.ToJsonString() : "epiflow-checkpoint 99 unknown");
        }

        _study.Folder.Write("input/tiny/.downloads/.lock", "");
        var before = Stored();
        Assert.Contains("a newer release of EpiFlow wrote this", _study.Invoke([command, "tiny"]).Expect(2).Errors);
        Assert.Equal(before, Stored());

        // The history rightly gains the refusal, so that a monitor sees it.
        Dictionary<string, string> Stored() =>
            FileHashes.Under(_study.Folder.Path).Where(file => !file.Key.Contains("/history/", StringComparison.Ordinal)).ToDictionary();
    }

    public void Dispose() => _study.Dispose();

    private void Open<T>(Step<T> step, params string[] recomputed)
        where T : class => Open<T>(step, "*.checkpoint", recomputed);

    /// <summary>Members that are <paramref name="recomputed"/> by the stages that need them may go unread.</summary>
    private void Open<T>(Step step, string pattern, params string[] recomputed)
    {
        var path = Assert.Single(_study.Find($"checkpoints/{step.Name.StageName}", pattern));
        var checkpoint = Checkpoint.Parse(File.ReadAllBytes(path));
        Assert.NotNull(checkpoint);
        if (checkpoint.Header.DependsOn[$"the version of {step.Name.StageName}"] == $"{step.Version}")
        {
            // A member that was renamed or dropped would read as its default. If this fails, raise the stage's version.
            var result = checkpoint.Read<JsonObject>();
            Array.ForEach(recomputed, member => Assert.True(result.Remove(member)));
            Assert.NotNull(result.Deserialize<T>(Strict));
        }
    }
}
