using EpiFlow.Ingest;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Simulation;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Studies.Simulations;

/// <summary>A whole input folder for one epidemic: its observations as the pipeline's sources, and copies of the other sources.</summary>
internal sealed class SyntheticInput(Workspace workspace, SyntheticStudy study, Epidemic epidemic)
{
    public void Write(string folder)
    {
        foreach (var file in IngestStage.Files(study.Unobserved, workspace.Input).Select(file => file.Name).Distinct().Where(StaysInside))
        {
            AtomicFile.Copy(Path.Combine(workspace.Input, file), Path.Combine(folder, file));
        }

        foreach (var file in Tables().GroupBy(table => table.FileName))
        {
            var path = StaysInside(file.Key)
                ? Path.Combine(folder, file.Key)
                : throw file.First().Source["file"].Error("to simulate it, name a file inside the input folder.");
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            SyntheticTable.Write(path, [.. file]);
        }
    }

    /// <summary>How the pipeline's reading of the files differs from what was drawn; null if it does not.</summary>
    public string? Mismatch(string folder)
    {
        try
        {
            var settings = workspace.Pipeline.Data;
            var ingested = IngestStage.Run(settings, folder, asOf: null, workspace.Cancellation);
            var read = ObserveStage.Run(settings with { Screening = ScreeningSettings.Off }, ingested).Fitted.Series;
            return read.Where(Differs).FirstOrDefault() is { } series ? $"the counts of {series.Name} come out differently." : null;
        }
        catch (Exception error) when (error is InputException or PipelineException)
        {
            return error.Message;
        }
    }

    /// <summary>A source may name a file anywhere, and real data must never be overwritten.</summary>
    private static bool StaysInside(string name) => !Path.IsPathRooted(name) && !name.Split('/').Contains("..");

    private IEnumerable<SyntheticTable> Tables()
    {
        var sources = workspace.Pipeline.Root["sources"];
        var model = study.Model.Definition;
        var observations = workspace.Pipeline.Data.Observations.Index();
        var cohorts = model.Cohorts.Select(each => each.Name).ToList();
        foreach (var (index, series) in observations)
        {
            var groups = series.Per is null ? cohorts : [];
            yield return new(sources[series.Source], Ends(index), groups, [series.AtStart(epidemic, model), .. epidemic.Series[index]]);
        }

        // The model describes what is left after a subtraction, so the counts that the pipeline takes away are written as zeros.
        var subtracting = observations.Where(each => each.Item.Subtract is not null).DistinctBy(each => each.Item.Subtract!.Source);
        foreach (var (index, series) in subtracting)
        {
            yield return new(sources[series.Subtract!.Source], Ends(index), [], Ends(index).ConvertAll(_ => new double[1]));
        }
    }

    /// <summary>The last day of each of a series' periods from day 0, as numbers if the window's start is one.</summary>
    private List<object> Ends(int series)
    {
        var firstDay = workspace.Pipeline.Root["window"]["start"].AsNumber();
        var days = Enumerable.Range(0, epidemic.Series[series].Count + 1).Select(period => period * PeriodDays(series));
        return [.. days.Select(day => firstDay is { } first ? first + day : (object)study.Data.Start.AddDays(day))];
    }

    /// <summary>Compares totals, over the longer periods into which the pipeline may have put those that were drawn.</summary>
    private bool Differs(ObservedSeries read, int series)
    {
        var drawn = epidemic.Series[series]
            .Select(period => period.Sum())
            .Chunk(Math.Max(1, (int)read.Period / PeriodDays(series)))
            .Select(parts => read.Kind == SeriesKind.Level ? parts[^1] : parts.Sum());
        return read.Values.Zip(drawn).Any(both => both.First.Sum() != both.Second);
    }

    private int PeriodDays(int series) => (int)study.Data.Fitted.Series[series].Period;
}
