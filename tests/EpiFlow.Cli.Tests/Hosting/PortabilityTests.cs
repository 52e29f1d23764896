using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Hosting;

/// <summary>What is written on Windows means the same on every system.</summary>
public sealed class PortabilityTests : IDisposable
{
    private readonly TinyStudy _study = new();

    [Theory]
    [InlineData(@"weekly\2020\deaths.csv")]
    [InlineData(@"'WEEKLY\2020\Deaths.CSV'")]
    [InlineData(@"'Weekly\2020\*.CSV'")]
    [InlineData(@"'.\WEEKLY\2020\'")]
    [InlineData(@"""weekly\\2020""")]
    public void A_source_is_found_with_either_slash_and_in_any_letter_case(string written)
    {
        _study.Folder.Write("input/tiny/weekly/2020/deaths.csv", File.ReadAllText(_study.Folder.File(TinyStudy.DeathsFile)));
        _study.Edit(TinyStudy.PipelineFile, "deaths.csv", written);
        _study.Run("--until", "observe").Expect(0);

        var stored = File.ReadAllText(Assert.Single(Directory.GetFiles(_study.Output("checkpoints/ingest"))));
        Assert.Contains("the file weekly/2020/deaths.csv", stored, StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData("...yaml")]
    [InlineData("..yaml")]
    [InlineData(".yaml")]
    [InlineData(".. .yml")]
    public void A_pipeline_whose_name_would_lead_out_of_its_own_output_folder_is_refused(string file)
    {
        using var study = new TinyStudy();
        var path = study.Folder.File($"pipelines/{file}");
        File.Copy(study.Folder.File(TinyStudy.PipelineFile), path);
        var before = Directory.GetFileSystemEntries(study.Folder.Path);
        Assert.Contains("Rename the file", study.Invoke(["run", path, "--input", study.Folder.File("input/tiny")]).Expect(2).Errors);
        Assert.Contains("Rename the file", study.Invoke(["run", file]).Expect(2).Errors);
        Assert.Equal(before, Directory.GetFileSystemEntries(study.Folder.Path));
    }

    [Fact]
    public void So_are_a_pipeline_its_model_and_its_input_folder()
    {
        _study.Invoke(["init"]).Expect(0);
        _study.Edit("pipelines/sir.yaml", "models/sir.yaml", @"Models\SIR.yaml");
        Directory.Move(_study.Folder.File("input/sir"), _study.Folder.File("input/SIR"));
        Assert.Equal(["ingest"], _study.Invoke(["run", _study.Folder.File(@"Pipelines\Sir.yaml"), "--until", "ingest"]).Expect(0).Ran);
    }

    [Fact]
    public void So_is_a_shipped_model() => _study.Invoke(["status", "sir", "--set", @"model=Models\SIR.yaml"]).Expect(0);

    [Theory]
    [InlineData(@"""weekly\new.csv""")]
    [InlineData(@"""weekly\deaths.csv""")]
    [InlineData(@"""C:\Users\deaths.csv""")]
    public void A_backslash_that_double_quotes_turn_into_an_escape_is_explained(string written)
    {
        _study.Edit(TinyStudy.PipelineFile, "deaths.csv", written);
        Assert.Matches("tiny.yaml:4: .*each backslash twice", _study.Run().Expect(2).Errors);
    }

    [Fact]
    public void A_sample_that_may_be_open_in_Excel_is_unpacked_again_only_if_it_was_altered()
    {
        var sample = _study.Folder.File("output/sir/sample-input/cases.csv");
        _study.Invoke(["status", "sir"]).Expect(0);
        File.SetLastWriteTimeUtc(sample, DateTime.UnixEpoch);
        _study.Invoke(["status", "sir"]).Expect(0);
        Assert.Equal(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(sample));

        File.WriteAllText(sample, "spoilt");
        _study.Invoke(["status", "sir"]).Expect(0);
        Assert.Equal(File.ReadAllBytes(Repository.File("input/sir/cases.csv")), File.ReadAllBytes(sample));
    }

    public void Dispose() => _study.Dispose();
}
