using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Modelling;
using EpiFlow.Pipelines.Stages.Observing;

namespace EpiFlow.Pipelines.Tests.Stages;

/// <summary>A pipeline file with its inputs, taken as far as the model's mean path.</summary>
internal sealed class ModelFolder(string pipeline) : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public DateOnly? AsOf { get; set; }

    public void Write(string name, string text) => _folder.Write(name, text);

    public ObserveResult Observe(params string[] assignments)
    {
        var settings = Load(assignments).Data;
        return ObserveStage.Run(settings, IngestStage.Run(settings, _folder.Path, AsOf, CancellationToken.None));
    }

    public VariantModel Read(params string[] assignments) => ModelReader.Read(Load(assignments).Variants[0], Observe(assignments));

    /// <summary>The people in a class at the window's end, by cohort, at the priors' medians.</summary>
    public double[] Final(string className, params string[] assignments)
    {
        var data = Observe(assignments);
        var definition = Read(assignments).Definition;
        var model = new CompiledModel(definition, data.Fitted.Series);
        var path = new MeanPath(model, new MeanPathOptions(data.End.DayNumber - data.Start.DayNumber, 0.7, Substeps: 4));
        Assert.Null(path.Solve(model.Parameters.Medians()));
        var slot = definition.Classes.ToList().IndexOf(className);
        return path.StateAt(path.Stops.Length - 1).Slice(slot * model.Width, model.Cohorts).ToArray();
    }

    public void Dispose() => _folder.Dispose();

    private Pipeline Load(string[] assignments) => assignments.Aggregate(
        Pipeline.Load(new PipelineFile(_folder.Write("model.yaml", pipeline), IsShipped: false), new()),
        (loaded, assignment) => loaded.With(assignment));
}
