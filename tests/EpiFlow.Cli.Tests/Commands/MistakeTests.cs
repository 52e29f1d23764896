using EpiFlow.Cli.Tests.Support;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Cli.Tests.Commands;

/// <summary>Each mistake gets a message that names it and the right exit code, and leaves earlier results alone.</summary>
public sealed class MistakeTests : IDisposable
{
    private readonly TinyStudy _study = new();

    [Fact]
    public void A_missing_file_is_named() => Refuses(() => File.Delete(_study.Folder.File(TinyStudy.DeathsFile)), 3, "deaths.csv");

    [Fact]
    public void A_week_absent_from_the_middle_of_a_file_is_named()
    {
        var path = _study.Folder.File(TinyStudy.DeathsFile);
        Refuses(() => File.WriteAllLines(path, [.. File.ReadAllLines(path).Where(line => !line.Contains("03-27"))]), 3, "2020-03-27");
    }

    [Fact]
    public void A_count_that_subtraction_makes_negative_is_named() => Refuses(
        () =>
        {
            var weeks = File.ReadAllLines(_study.Folder.File(TinyStudy.DeathsFile)).Skip(1).Select(line => line[..10]);
            var rows = weeks.Select(week => $"{week},{(week == "2020-03-20" ? 9999 : 0)}\n");
            _study.Folder.Write("input/tiny/care.csv", "period_end,care homes\n" + string.Concat(rows));
            _study.Edit(TinyStudy.PipelineFile, "sources:", "sources:\n  care: {kind: care-homes, file: care.csv}");
            _study.Edit(TinyStudy.PipelineFile, "arrivals: D", "arrivals: D, subtract: {source: care, from: 0+}");
        },
        3,
        "2020-03-20");

    [Theory]
    [InlineData("min_ess", "min_es", "tiny.yaml:23: unknown key 'min_es' in 'sample'. Did you mean 'min_ess'?")]
    [InlineData("variants:", "varients:", "tiny.yaml:20: unknown key 'varients'. Did you mean 'variants'?")]
    [InlineData("gamma: 0.15", "gama: 0.15", "tiny.yaml:22: variants.slow.parameters.gama: nothing in the model uses 'gama'")]
    [InlineData("0.05 * gamma", "0.05 * (gamma", "tiny.yaml:18")]
    [InlineData("format: 1", "format: 2", "Install a newer one")]
    public void A_mistake_in_the_pipeline_file_is_placed(string old, string replacement, string message) =>
        Refuses(() => _study.Edit(TinyStudy.PipelineFile, old, replacement), 2, message);

    [Theory]
    [InlineData("run tiy", "Did you mean 'tiny'?")]
    [InlineData("rnu tiny", "Did you mean 'run'?")]
    [InlineData("run", "PIPELINE")]
    [InlineData("run nowhere/tiny.yaml", "no such pipeline file")]
    [InlineData("run --froce tiny", "Did you mean '--force'?")]
    [InlineData("run tiny --only forcast", "Did you mean 'forecast'?")]
    [InlineData("run tiny --only fit --from fit", "--only cannot be used with")]
    [InlineData("run tiny --from sample --until fit", "comes after")]
    [InlineData("run tiny --variant fats", "Did you mean 'fast'?")]
    [InlineData("run tiny --threads 0", "--threads: expected a whole number from 1")]
    [InlineData("run tiny --seed 1.5", "--seed: expected a whole number")]
    [InlineData("run tiny --as-of 03/04/2020", "year-month-day")]
    [InlineData("run tiny --set window.period=8", "--set window.period=8: unknown key 'period'")]
    [InlineData("run tiny --set model=other.yaml", "there is no file")]
    [InlineData("likelihood tiny --parameters p.csv", "name one variant with --variant: fast, slow")]
    public void A_mistake_on_the_command_line_is_named_before_anything_is_written(string command, string message)
    {
        var refused = _study.Invoke(command.Split(' ')).Expect(2);
        Assert.Contains(message, refused.Errors);
        Assert.Empty(refused.Output);
        Assert.False(Directory.Exists(_study.Folder.File("output")));
    }

    [Fact]
    public void An_empty_model_file_is_named_as_empty()
    {
        _study.Folder.Write("pipelines/blank.yaml", "# To come\n");
        Assert.Contains("blank.yaml: the file is empty", _study.Run("--set", "model=blank.yaml").Expect(2).Errors);
    }

    [Theory]
    [InlineData("classes: [S, I]", "this is a model, not a pipeline")]
    [InlineData("date,deaths\n2020-03-06,0", "the file holds no settings")]
    public void Another_kind_of_file_in_place_of_a_pipeline_is_named_as_such(string text, string message)
    {
        var path = _study.Folder.Write("other.yaml", text);
        Assert.Contains($"{path}: {message}", _study.Invoke(["run", path]).Expect(2).Errors);
    }

    [Fact]
    public void A_file_in_place_of_the_input_folder_is_named_as_such() =>
        Assert.Contains("--input takes the folder", _study.Run("--input", _study.Folder.File(TinyStudy.DeathsFile)).Expect(3).Errors);

    [Fact]
    public void A_date_before_all_of_a_files_periods_is_set_against_the_first() =>
        Assert.Contains("the earliest that it has ends on 2020-03-06", _study.Run("--as-of", "2020-03-01").Expect(3).Errors);

    [Fact]
    public void An_output_folder_that_cannot_be_made_is_named()
    {
        var blocked = _study.Folder.Write("blocked", "a file");
        Assert.Contains(blocked, _study.Run("--output", blocked).Expect(1).Errors);
    }

    public void Dispose() => _study.Dispose();

    private void Refuses(Action mistake, int code, string message)
    {
        _study.Run().Expect(0);
        var before = Published();
        mistake();
        Assert.Contains(message, _study.Run().Expect(code).Errors);
        Assert.Equal(before, Published());
    }

    private Dictionary<string, string> Published() =>
        FileHashes.Under(_study.Output("")).Where(file => file.Key.Split('/')[0] is not ("checkpoints" or "history")).ToDictionary();
}
