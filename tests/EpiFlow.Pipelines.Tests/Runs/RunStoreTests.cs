using System.Text.Json.Nodes;
using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Tests.Runs;

public sealed class RunStoreTests : IDisposable
{
    private static readonly string Key = new('a', 64);

    private readonly TemporaryFolder _folder = new();

    private RunStore Runs => new(_folder.Path);

    [Fact]
    public void A_run_that_fails_while_it_is_written_leaves_no_trace()
    {
        Assert.Throws<IOException>(() => Runs.Add(draft =>
        {
            File.WriteAllText(Path.Combine(draft, "fit.csv"), "half");
            throw new IOException("No space left on device");
        }));
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }

    [Fact]
    public void Latest_holds_the_current_run_and_nothing_of_the_one_before()
    {
        Publish("first", "fit.csv", "draws-a.csv");
        Assert.Null(new LatestFolder(_folder.Path).Repair());
        Publish("second", "fit.csv", "draws-b.csv");
        Assert.Null(new LatestFolder(_folder.Path).Repair());
        Assert.Equal(FileHashes.Under(Runs.FolderOf(Runs.Current()!.Id)), FileHashes.Under(_folder.File("latest")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void An_open_workbook_leaves_latest_whole_until_it_can_be_replaced(int refusedMove)
    {
        var first = Publish("first", "report.xlsx", "fit.csv");
        new LatestFolder(_folder.Path).Repair();
        var second = Publish("second", "report.xlsx", "fit.csv");
        var moves = 0;
        var blocked = new LatestFolder(_folder.Path)
        {
            Move = (from, to) => Directory.Move(++moves == refusedMove ? throw new IOException("in use") : from, to),
        };

        Assert.Contains("If a file in it is open, close that", blocked.Repair());
        Assert.True(RunStore.Holds(blocked.Location, first));
        Assert.Null(blocked.Repair());
        Assert.True(RunStore.Holds(blocked.Location, second));
    }

    [Fact]
    public void A_folder_written_by_a_later_release_is_left_alone()
    {
        _folder.Write("current.json", """{"format": 2, "runs": []}""");
        Assert.Contains("newer release", Assert.Throws<PipelineException>(Runs.Current).Message);
    }

    public void Dispose() => _folder.Dispose();

    private RunManifest Publish(string content, params string[] files)
    {
        var run = Runs.Add(draft =>
        {
            Array.ForEach(files, name => File.WriteAllText(Path.Combine(draft, name), content));
            return new()
            {
                Id = Runs.NewId(DateTimeOffset.UnixEpoch, Key),
                Version = "1",
                Pipeline = "test",
                Published = DateTimeOffset.UnixEpoch,
                Converged = true,
                Seed = 1,
                Variants = [],
                Overrides = [],
                PreviousRun = null,
                Settings = new Dictionary<string, string>(),
                Models = new Dictionary<string, JsonNode?>(),
                Inputs = [],
                Stages = [],
                Warnings = [],
                Files = FileHashes.Under(draft),
                Key = Key,
                DependsOn = new Dictionary<string, string?>(),
            };
        });
        Runs.MakeCurrent(run);
        return run;
    }
}
